<?php

declare(strict_types=1);

namespace Mayfly\Sql\Types;

/** What `INTERVAL amount unit` adds: months, or an exact length of time. */
final class Interval
{
    private const MONTHS = ['YEAR' => 12, 'QUARTER' => 3, 'MONTH' => 1];
    private const MICROSECONDS = [
        'WEEK' => 604_800_000_000, 'DAY' => 86_400_000_000, 'HOUR' => 3_600_000_000, 'MINUTE' => 60_000_000,
        'SECOND' => 1_000_000, 'MICROSECOND' => 1,
    ];
    private const FIELDS = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND', 'MICROSECOND'];
    private const COMPOUND = [
        'YEAR_MONTH', 'DAY_HOUR', 'DAY_MINUTE', 'DAY_SECOND', 'DAY_MICROSECOND', 'HOUR_MINUTE', 'HOUR_SECOND',
        'HOUR_MICROSECOND', 'MINUTE_SECOND', 'MINUTE_MICROSECOND', 'SECOND_MICROSECOND',
    ];

    /** More than ten thousand years, and less than an integer's limit. */
    private const TOO_LONG = 4e17;

    private function __construct(public readonly int $months, public readonly int $microseconds)
    {
    }

    /** @return list<string> */
    public static function units(): array
    {
        return [...array_keys(self::MONTHS), ...array_keys(self::MICROSECONDS), ...self::COMPOUND];
    }

    /** @return list<string> the simple units that a unit is made of */
    public static function fieldsOf(string $unit): array
    {
        if (!str_contains($unit, '_')) {
            return [$unit];
        }
        [$first, $last] = array_map(
            static fn (string $end): int => array_flip(self::FIELDS)[$end],
            explode('_', $unit),
        );
        return array_slice(self::FIELDS, $first, $last - $first + 1);
    }

    public static function isWholeDays(string $unit): bool
    {
        return isset(self::MONTHS[$unit]) || in_array($unit, ['YEAR_MONTH', 'WEEK', 'DAY'], true);
    }

    /** @param string $amount a number, or for a compound unit any text with its numbers */
    public static function of(string $amount, string $unit, int $sign = 1): ?self
    {
        $fields = self::fieldsOf($unit);
        $sign *= str_starts_with(ltrim($amount), '-') ? -1 : 1;
        preg_match_all(count($fields) > 1 ? '/\d+/' : '/[\d.]+/', $amount, $found);
        $numbers = $found[0];
        if (count($numbers) > count($fields)) {
            return null;
        }
        if (str_ends_with($unit, '_MICROSECOND') && $numbers !== []) {
            $numbers[count($numbers) - 1] = str_pad(end($numbers), 6, '0');
        }
        [$months, $microseconds] = ['0', '0'];
        // Numbers that are left out are those of the largest units.
        foreach (array_slice($fields, count($fields) - count($numbers)) as $at => $field) {
            $months = Decimal::add($months, Decimal::times($numbers[$at], self::MONTHS[$field] ?? 0));
            $microseconds = Decimal::add($microseconds, Decimal::times($numbers[$at], self::MICROSECONDS[$field] ?? 0));
        }
        if (max((float) $months, (float) $microseconds) > self::TOO_LONG) {
            return null;
        }
        return new self($sign * (int) $months, $sign * (int) $microseconds);
    }

    /** A month's last days stay within the month that is reached. */
    public function addTo(Moment $start): ?Moment
    {
        if (!$start->isComplete()) {
            return null;
        }
        if ($this->months === 0) {
            $sum = Moment::ofMicroseconds($start->microseconds() + $this->microseconds);
            return $sum?->year === 0 ? null : $sum;
        }
        $months = $start->year * 12 + $start->month - 1 + $this->months;
        if ($months < 0 || $months >= 120_000) {
            return null;
        }
        [$year, $month] = [intdiv($months, 12), $months % 12 + 1];
        $day = min($start->day, Moment::daysInMonth($year, $month));
        return new Moment($year, $month, $day, $start->hour, $start->minute, $start->second, $start->microsecond);
    }
}
