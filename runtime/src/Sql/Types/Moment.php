<?php

declare(strict_types=1);

namespace Mayfly\Sql\Types;

/** A DATE or a DATETIME. Unlike PHP's dates, its year, month and day may each be zero. */
final class Moment
{
    public const DAY_MICROSECONDS = 86_400_000_000;

    /** TO_DAYS('1970-01-01') and TO_DAYS('9999-12-31'). */
    private const UNIX_DAY = 719_528;
    private const LAST_DAY = 3_652_424;

    private const AS_STORED = '/^(\d{4})-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)\z/';

    /** The ranges of numbers that may be dates, each with the digits of its form. */
    private const NUMBERS = [
        [101, 69_12_31, 6], [70_01_01, 99_12_31, 6], [1000_01_01, 9999_12_31, 8], [1_01_000000, 69_12_31_235959, 12],
        [70_01_01_000000, 99_12_31_235959, 12], [100_00_00_000000, 9999_12_31_235959, 14],
    ];

    private const DELIMITED = '/^(\d+)[[:punct:]](\d+)[[:punct:]](\d+)(?:(?:T|[[:punct:]]|\s+)(\d+)'
        . '(?:[[:punct:]](\d+)(?:[[:punct:]](\d+)(?:\.(\d*))?)?)?)?/';

    public function __construct(
        public readonly int $year = 0,
        public readonly int $month = 0,
        public readonly int $day = 0,
        public readonly int $hour = 0,
        public readonly int $minute = 0,
        public readonly int $second = 0,
        public readonly int $microsecond = 0,
        public readonly bool $hasTime = true,
    ) {
    }

    /**
     * Reads any form that MySQL does. Like MySQL, it passes over what follows a date.
     *
     * @param bool $takesAnyDay whether each month has 31 days, as it has in a comparison
     */
    public static function parse(string $text, bool $takesAnyDay = false): ?self
    {
        if (preg_match(self::AS_STORED, $text, $parts)) {
            $moment = new self(...array_map('intval', array_slice($parts, 1)));
            return $moment->isValid($takesAnyDay) ? $moment : null;
        }
        $text = (string) preg_replace('/^\s*\+?\s*/', '', $text);
        $parts = self::undelimited($text) ?? (preg_match(self::DELIMITED, $text, $parts) ? array_slice($parts, 1) : []);
        return isset($parts[2]) ? self::ofParts($parts, $takesAnyDay) : null;
    }

    /** Reads a number such as 20200131 or 200131090507.5. */
    public static function ofNumber(string $number): ?self
    {
        [$whole, $fraction] = explode('.', $number) + ['', ''];
        if ($whole === '0') {
            $microsecond = (int) str_pad(substr($fraction, 0, 6), 6, '0');
            return new self(microsecond: $microsecond, hasTime: $microsecond > 0);
        }
        foreach (self::NUMBERS as [$least, $greatest, $length]) {
            if ((int) $whole >= $least && (int) $whole <= $greatest) {
                return self::parse(str_pad($whole, $length, '0', STR_PAD_LEFT) . ($length > 8 ? ".$fraction" : ''));
            }
        }
        return null;
    }

    /** Null outside the years 0 to 9999. */
    public static function ofMicroseconds(int $microseconds, bool $hasTime = true): ?self
    {
        $day = intdiv($microseconds, self::DAY_MICROSECONDS);
        if ($microseconds < self::DAY_MICROSECONDS || $day > self::LAST_DAY) {
            return null;
        }
        // MySQL's year 0 has no leap day, and PHP's has.
        $seconds = intdiv($microseconds, 1_000_000) - (self::UNIX_DAY + (int) ($day < 60)) * 86_400;
        $fields = array_map('intval', explode(' ', gmdate('Y n j G i s', $seconds)));
        return new self(...$fields, microsecond: $microseconds % 1_000_000, hasTime: $hasTime);
    }

    public static function ofDays(int $days): ?self
    {
        return abs($days) > self::LAST_DAY ? null : self::ofMicroseconds($days * self::DAY_MICROSECONDS, false);
    }

    /** The time in a zone, from microseconds since 1970. */
    public static function ofUnix(int $microseconds, \DateTimeZone $zone): ?self
    {
        $offset = $zone->getOffset(new \DateTimeImmutable('@' . intdiv($microseconds, 1_000_000)));
        return self::ofMicroseconds($microseconds + $offset * 1_000_000 + self::UNIX_DAY * self::DAY_MICROSECONDS);
    }

    public static function daysInMonth(int $year, int $month): int
    {
        $isLeap = $year % 4 === 0 && ($year % 100 !== 0 || ($year % 400 === 0 && $year > 0));
        return [31, 31, $isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][$month];
    }

    public function dayOfYear(): int
    {
        return $this->days() - (new self($this->year, 1, 1))->days() + 1;
    }

    public function isValid(bool $takesAnyDay = false): bool
    {
        return $this->year <= 9999 && $this->month <= 12
            && $this->day <= ($takesAnyDay ? 31 : self::daysInMonth($this->year, $this->month))
            && $this->hour < 24 && $this->minute < 60 && $this->second < 60;
    }

    public function isZero(): bool
    {
        return $this->year + $this->month + $this->day === 0;
    }

    /** Whether it is a day of the calendar, on which sums can be done. */
    public function isComplete(): bool
    {
        return $this->month > 0 && $this->day > 0;
    }

    /** As TO_DAYS() counts. */
    public function days(): int
    {
        $year = $this->month <= 2 ? $this->year - 1 : $this->year;
        $days = 365 * $this->year + 31 * ($this->month - 1) + $this->day;
        $days -= $this->month <= 2 ? 0 : intdiv($this->month * 4 + 23, 10);
        return $days + intdiv($year, 4) - intdiv((intdiv($year, 100) + 1) * 3, 4);
    }

    /** Monday is 0. */
    public function weekday(): int
    {
        return ($this->days() + 5) % 7;
    }

    public function timeOfDay(): Duration
    {
        return Duration::of($this->hour, $this->minute, $this->second, $this->microsecond);
    }

    /** Since the day 0. */
    public function microseconds(): int
    {
        return $this->days() * self::DAY_MICROSECONDS + $this->timeOfDay()->microseconds;
    }

    /** Microseconds since 1970, where it is a time in that zone. */
    public function toUnix(\DateTimeZone $zone): int
    {
        $seconds = (new \DateTimeImmutable($this->text(), $zone))->getTimestamp();
        return $seconds * 1_000_000 + $this->microsecond;
    }

    public function date(): string
    {
        return sprintf('%04d-%02d-%02d', $this->year, $this->month, $this->day);
    }

    public function text(int $scale = 0): string
    {
        return $this->date() . ' ' . $this->timeOfDay()->text($scale);
    }

    /** @return list<string>|null the parts of a text such as 200131 or 20200131T090507.5Z. Null for any other */
    private static function undelimited(string $text): ?array
    {
        if (!preg_match('/^(\d+)(?:T(\d*))?(\.\d*)?[^\d[:punct:]]*\z/', $text, $found)) {
            return null;
        }
        $digits = strlen($found[1] . ($found[2] ?? ''));
        if (isset($found[3]) && $digits < 12) {
            return null;
        }
        $year = $digits === 4 || $digits === 8 || $digits >= 14 ? 4 : 2;
        $two = '(\d\d?+)';
        preg_match("/^(\d{1,$year}+)$two{$two}T?(?:$two(?:$two(?:$two(?:\.(\d*))?)?)?)?/", $text, $parts);
        return array_values(array_slice($parts, 1));
    }

    /** @param array<int, string> $parts from the year to the fraction, as far as they go */
    private static function ofParts(array $parts, bool $takesAnyDay): ?self
    {
        $numbers = array_map('intval', array_slice($parts, 0, 6));
        if (strlen($parts[0]) === 2 && array_sum($numbers) > 0) {
            $numbers[0] += $numbers[0] < 70 ? 2000 : 1900;
        }
        $microsecond = (int) str_pad(substr($parts[6] ?? '', 0, 6), 6, '0');
        $moment = new self(...$numbers, microsecond: $microsecond, hasTime: isset($parts[3]));
        return $moment->isValid($takesAnyDay) ? $moment : null;
    }
}
