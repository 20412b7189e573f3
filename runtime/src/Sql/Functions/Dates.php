<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

use Mayfly\Sql\Session;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Duration;
use Mayfly\Sql\Types\Interval;
use Mayfly\Sql\Types\Moment;

/** MySQL's date functions of a fixed type. The others are in Query/DateCalls. */
final class Dates
{
    /** TIMESTAMP's range, in microseconds since 1970. */
    public const LAST_TIMESTAMP = 2_147_483_647_999_999;

    private const FORMATS = [
        'DATE' => [
            'USA' => '%m.%d.%Y',
            'JIS' => '%Y-%m-%d',
            'ISO' => '%Y-%m-%d',
            'EUR' => '%d.%m.%Y',
            'INTERNAL' => '%Y%m%d',
        ],
        'TIME' => [
            'USA' => '%h:%i:%s %p',
            'JIS' => '%H:%i:%s',
            'ISO' => '%H:%i:%s',
            'EUR' => '%H.%i.%s',
            'INTERNAL' => '%H%i%s',
        ],
        'DATETIME' => [
            'USA' => '%Y-%m-%d %H.%i.%s', 'JIS' => '%Y-%m-%d %H:%i:%s', 'ISO' => '%Y-%m-%d %H:%i:%s',
            'EUR' => '%Y-%m-%d %H.%i.%s', 'INTERNAL' => '%Y%m%d%H%i%s',
        ],
    ];

    public static function toDays(Moment $date): ?int
    {
        return $date->isComplete() ? $date->days() : null;
    }

    #[Gives(Gives::BIGINT)]
    public static function toSeconds(Moment $date): ?int
    {
        return $date->isComplete() ? intdiv($date->microseconds(), 1_000_000) : null;
    }

    #[Gives(Gives::DATE)]
    public static function fromDays(int $days): Moment
    {
        return ($days > 365 ? Moment::ofDays($days) : null) ?? new Moment();
    }

    public static function datediff(Moment $end, Moment $start): ?int
    {
        return $end->isComplete() && $start->isComplete() ? $end->days() - $start->days() : null;
    }

    #[Gives(Gives::BIGINT)]
    public static function timestampdiff(string $unit, Moment $start, Moment $end): ?int
    {
        $one = Interval::of('1', $unit);
        if ($one === null || !$start->isComplete() || !$end->isComplete()) {
            return null;
        }
        $length = $end->microseconds() - $start->microseconds();
        if ($one->months === 0) {
            return intdiv($length, $one->microseconds);
        }
        [$early, $late] = $length < 0 ? [$end, $start] : [$start, $end];
        $isShort = [$late->day, $late->timeOfDay()->microseconds] < [$early->day, $early->timeOfDay()->microseconds];
        $months = ($late->year - $early->year) * 12 + $late->month - $early->month - (int) $isShort;
        return intdiv($months, $one->months) * ($length <=> 0);
    }

    public static function weekday(Moment $date): ?int
    {
        return $date->isComplete() ? $date->weekday() : null;
    }

    public static function dayofweek(Moment $date): ?int
    {
        return $date->isComplete() ? ($date->weekday() + 1) % 7 + 1 : null;
    }

    public static function dayofyear(Moment $date): ?int
    {
        return $date->isComplete() ? $date->dayOfYear() : null;
    }

    public static function dayname(Moment $date): ?string
    {
        return $date->isComplete() ? DateFormats::DAYS[$date->weekday()] : null;
    }

    public static function monthname(Moment $date): ?string
    {
        return DateFormats::MONTHS[$date->month - 1] ?? null;
    }

    public static function week(Moment $date, ?int $mode = 0): ?int
    {
        return $date->isComplete() ? Weeks::of($date, $mode ?? 0)[1] : null;
    }

    public static function weekofyear(Moment $date): ?int
    {
        return self::week($date, Weeks::ISO);
    }

    public static function yearweek(Moment $date, ?int $mode = 0): ?int
    {
        [$year, $week] = Weeks::of($date, ($mode ?? 0) | Weeks::NO_WEEK_ZERO);
        return $date->isComplete() ? $year * 100 + $week : null;
    }

    #[Gives(Gives::DATE)]
    public static function makedate(int $year, int $day): ?Moment
    {
        if ($year < 0 || $year > 9999 || $day < 1 || $day > 10_000 * 366) {
            return null;
        }
        return Moment::ofDays((new Moment(self::fullYear($year), 1, 1))->days() + $day - 1);
    }

    public static function maketime(int $hours, int $minutes, #[Takes(Takes::DECIMAL)] string $seconds): ?Duration
    {
        if ($minutes < 0 || $minutes > 59 || $seconds[0] === '-' || (float) $seconds >= 60) {
            return null;
        }
        $length = Duration::of(abs((float) $hours), $minutes, 0, (int) Decimal::times($seconds, 1_000_000))
            ->microseconds;
        return new Duration($hours < 0 ? -$length : $length);
    }

    public static function secToTime(#[Takes(Takes::DECIMAL)] string $seconds): Duration
    {
        return new Duration((float) Decimal::times($seconds, 1_000_000));
    }

    #[Gives(Gives::BIGINT)]
    public static function periodAdd(int $period, int $months): int
    {
        $total = self::monthsOfPeriod($period) + $months;
        return $period === 0 || $total <= 0 ? 0 : self::fullYear(intdiv($total, 12)) * 100 + $total % 12 + 1;
    }

    #[Gives(Gives::BIGINT)]
    public static function periodDiff(int $end, int $start): int
    {
        return self::monthsOfPeriod($end) - self::monthsOfPeriod($start);
    }

    public static function convertTz(Moment $time, string $from, string $to): ?Moment
    {
        [$fromZone, $toZone] = [Session::zoneNamed($from), Session::zoneNamed($to)];
        if ($fromZone === null || $toZone === null || !$time->isComplete()) {
            return null;
        }
        $unix = $time->toUnix($fromZone);
        return $unix < 1_000_000 || $unix > self::LAST_TIMESTAMP ? $time : Moment::ofUnix($unix, $toZone);
    }

    #[Gives(Gives::FORMATTED)]
    public static function dateFormat(Moment $date, string $format): ?string
    {
        return DateFormats::written($format, $date, $date->timeOfDay());
    }

    #[Gives(Gives::ASCII)]
    public static function timeFormat(Duration $time, string $format): ?string
    {
        $text = DateFormats::written($format, null, $time);
        return $text !== null && $time->microseconds < 0 ? "-$text" : $text;
    }

    public static function getFormat(string $type, string $standard): ?string
    {
        return self::FORMATS[$type === 'TIMESTAMP' ? 'DATETIME' : $type][strtoupper($standard)] ?? null;
    }

    private static function monthsOfPeriod(int $period): int
    {
        return $period === 0 ? 0 : self::fullYear(intdiv($period, 100)) * 12 + $period % 100 - 1;
    }

    private static function fullYear(int $year): int
    {
        return $year >= 100 ? $year : $year + ($year < 70 ? 2000 : 1900);
    }
}
