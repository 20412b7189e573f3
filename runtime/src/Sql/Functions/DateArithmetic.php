<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

use Mayfly\Sql\Session;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Duration;
use Mayfly\Sql\Types\Interval;
use Mayfly\Sql\Types\Moment;

/** The work behind Query/DateCalls. */
final class DateArithmetic
{
    public static function addToDate(Moment $start, string $amount, string $unit, int $sign): ?Moment
    {
        return Interval::of($amount, $unit, $sign)?->addTo($start);
    }

    public static function addToTime(Duration $start, string $amount, string $unit, int $sign): ?Duration
    {
        $interval = Interval::of($amount, $unit, $sign);
        if ($interval === null || $interval->months !== 0) {
            return null;
        }
        $sum = new Duration($start->microseconds + $interval->microseconds);
        return $sum->wasClamped ? null : $sum;
    }

    /** A text gives a text, which is a date alone if both are whole days. */
    public static function addToText(Moment $start, string $amount, string $unit, int $sign, int $scale): ?string
    {
        $sum = self::addToDate($start, $amount, $unit, $sign);
        return !$start->hasTime && Interval::isWholeDays($unit) ? $sum?->date() : $sum?->text($scale);
    }

    /** @param int $scale below zero for six digits of a second, or none if they are zeros */
    public static function addTimes(string $start, string $added, int $sign, int $scale): ?string
    {
        [$first, $second] = [self::datetimeOrTime($start), self::datetimeOrTime($added)];
        if (!$second instanceof Duration || $first === null || ($first instanceof Moment && $first->isZero())) {
            return null;
        }
        $length = $sign * $second->microseconds;
        $sum = $first instanceof Moment
            ? Moment::ofMicroseconds($first->microseconds() + $length)
            : new Duration($first->microseconds + $length);
        if ($scale >= 0) {
            return $sum?->text($scale);
        }
        return $sum === null ? null : (string) preg_replace('/\.0{6}$/', '', $sum->text(6));
    }

    public static function subtractTimes(string $end, string $start): ?Duration
    {
        $first = self::datetimeOrTime($end, takesAnyDay: true);
        $second = self::datetimeOrTime($start, takesAnyDay: true);
        if ($first instanceof Moment && $second instanceof Moment) {
            return new Duration($first->microseconds() - $second->microseconds());
        }
        return $first instanceof Duration && $second instanceof Duration
            ? new Duration($first->microseconds - $second->microseconds)
            : null;
    }

    public static function partOfDate(Moment $date, string $unit): ?int
    {
        return match ($unit) {
            'YEAR' => $date->year,
            'YEAR_MONTH' => $date->year * 100 + $date->month,
            'QUARTER' => intdiv($date->month + 2, 3),
            'MONTH' => $date->month,
            'WEEK' => Dates::week($date),
            default => $date->day,
        };
    }

    public static function partOfTime(Duration $time, string $unit): int
    {
        return array_combine(['HOUR', 'MINUTE', 'SECOND', 'MICROSECOND'], $time->parts())[$unit];
    }

    public static function extractFromTime(string $text, string $unit): ?int
    {
        $value = preg_match('~^\s*\d+[-/]\d+[-/]\d~', $text) ? Moment::parse($text) : self::datetimeOrTime($text);
        if ($value === null) {
            return null;
        }
        $time = $value instanceof Moment ? $value->timeOfDay() : $value;
        $parts = array_combine(['HOUR', 'MINUTE', 'SECOND', 'MICROSECOND'], $time->parts());
        $parts = [
            'DAY' => $value instanceof Moment ? $value->day : intdiv($parts['HOUR'], 24),
            'HOUR' => $parts['HOUR'] % 24,
        ] + $parts;
        $number = 0;
        foreach (Interval::fieldsOf($unit) as $field) {
            $number = $number * ($field === 'MICROSECOND' ? 1_000_000 : 100) + $parts[$field];
        }
        return $time->microseconds < 0 ? -$number : $number;
    }

    public static function endOfMonth(string $text): ?Moment
    {
        $date = Moment::parse($text, takesAnyDay: true);
        return $date !== null && $date->month > 0
            ? new Moment($date->year, $date->month, Moment::daysInMonth($date->year, $date->month))
            : null;
    }

    public static function secondsOfTime(Duration $time): string
    {
        return Decimal::ofSeconds("{$time->microseconds}e-6");
    }

    /** The fraction is cut, so that of 19.99 is a hair under .99. */
    public static function secondsOfDouble(float $seconds): string
    {
        $whole = floor(abs($seconds));
        return sprintf('%s%.0F.%09d', $seconds < 0 ? '-' : '', $whole, (int) ((abs($seconds) - $whole) * 1e9));
    }

    public static function secondsSinceEpoch(Session $session, Moment $time): ?string
    {
        $unix = $time->isComplete() ? $time->toUnix($session->timeZone) : -1;
        return $unix < 0 || $unix > Dates::LAST_TIMESTAMP ? null : Decimal::ofSeconds("{$unix}e-6");
    }

    public static function datetimeOfEpoch(Session $session, string $seconds): ?Moment
    {
        $unix = (float) Decimal::times($seconds, 1_000_000);
        return $seconds[0] === '-' || $unix > Dates::LAST_TIMESTAMP
            ? null
            : Moment::ofUnix((int) $unix, $session->timeZone);
    }

    private static function datetimeOrTime(string $text, bool $takesAnyDay = false): Moment|Duration|null
    {
        return Duration::isDatetime($text) ? Moment::parse($text, $takesAnyDay) : Duration::parse($text);
    }
}
