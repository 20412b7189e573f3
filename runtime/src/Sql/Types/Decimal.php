<?php

declare(strict_types=1);

namespace Mayfly\Sql\Types;

use Mayfly\Sql\SqlError;

/** Exact numbers, as strings of digits. Each keeps its digits after the point, as MySQL's do. */
final class Decimal
{
    /** The number that a text begins with: its sign, whole part, fraction and exponent. */
    private const LEADING_NUMBER = '/^\s*+([+-]?)(?=\.?\d)(\d*+)(?:\.(\d*+))?(?:[eE]([+-]?\d++))?/';

    /** What `/` adds to the scale: div_precision_increment. */
    public const DIVISION_DIGITS = 4;

    /** MySQL keeps digits in groups of this many, and divides to the end of a group. */
    private const GROUP = 9;
    private const MOST_DIGITS = 81;

    /** The number that the text begins with, or 0. */
    public static function ofText(string $text): string
    {
        if (!preg_match(self::LEADING_NUMBER, $text, $parts)) {
            return '0';
        }
        [$digits, $point] = [$parts[2] . ($parts[3] ?? ''), strlen($parts[2])];
        $point += max(-400, min(400, (int) ($parts[4] ?? 0)));
        $digits = str_repeat('0', max(0, -$point)) . str_pad($digits, $point, '0');
        $point = max(0, $point);
        $fraction = substr($digits, $point);
        $number = (ltrim(substr($digits, 0, $point), '0') ?: '0') . ($fraction === '' ? '' : ".$fraction");
        return $parts[1] === '-' && trim($digits, '0') !== '' ? "-$number" : $number;
    }

    /** A number that comes from a date or a time has six digits of a second, or none if they are all zero. */
    public static function ofSeconds(string $text): string
    {
        [$whole, $fraction] = explode('.', self::ofText($text)) + ['', ''];
        return (int) $fraction === 0 ? $whole : "$whole." . str_pad($fraction, 6, '0');
    }

    /** Whether the text is a number and nothing more. */
    public static function isWhole(string $text): bool
    {
        return preg_match(self::LEADING_NUMBER, $text, $parts) && rtrim(substr($text, strlen($parts[0]))) === '';
    }

    /** With the fewest digits that read back as the same double. */
    public static function ofDouble(float $number): string
    {
        $text = sprintf('%.*h', -1, $number);
        return str_contains($text, 'e') ? self::ofText(str_replace('.0e', 'e', $text)) : ($text === '-0' ? '0' : $text);
    }

    public static function scaleOf(string $number): int
    {
        $point = strpos($number, '.');
        return $point === false ? 0 : strlen($number) - $point - 1;
    }

    /** A half goes away from zero. The result has exactly that scale. */
    public static function round(string $number, int $scale): string
    {
        if (self::scaleOf($number) === $scale) {
            return $number;
        }
        $half = $scale < 0 ? '5' . str_repeat('0', -$scale - 1) : '0.' . str_repeat('0', $scale) . '5';
        return self::truncate(bcadd($number, $number[0] === '-' ? "-$half" : $half, max(0, $scale) + 1), $scale);
    }

    public static function truncate(string $number, int $scale): string
    {
        if ($scale >= 0) {
            return bcadd($number, '0', $scale);
        }
        $unit = '1' . str_repeat('0', -$scale);
        return bcmul(bcdiv($number, $unit, 0), $unit, 0);
    }

    public static function compare(string $left, string $right): int
    {
        return bccomp($left, $right, max(strlen($left), strlen($right)));
    }

    public static function clamp(string $number, string $least, string $greatest): string
    {
        return self::compare($number, $least) < 0
            ? $least
            : (self::compare($number, $greatest) > 0 ? $greatest : $number);
    }

    /** The largest DECIMAL(digits, scale). */
    public static function largest(int $digits, int $scale): string
    {
        return (str_repeat('9', $digits - $scale) ?: '0') . ($scale > 0 ? '.' . str_repeat('9', $scale) : '');
    }

    public static function add(string $left, string $right): string
    {
        return bcadd($left, $right, max(self::scaleOf($left), self::scaleOf($right)));
    }

    /** The product, less its fraction. */
    public static function times(string $number, int $factor): string
    {
        return bcmul($number, (string) $factor, 0);
    }

    /** Null for a division by zero. */
    public static function calculate(string $operator, string $left, string $right): ?string
    {
        [$leftScale, $rightScale] = [self::scaleOf($left), self::scaleOf($right)];
        if (in_array($operator, ['/', '%', 'DIV'], true) && trim($right, '-0.') === '') {
            return null;
        }
        if (($operator === '/' || $operator === '%') && trim($left, '-0.') === '') {
            return '0';
        }
        $result = match ($operator) {
            '+' => self::add($left, $right),
            '-' => bcsub($left, $right, max($leftScale, $rightScale)),
            '*' => bcmul($left, $right, $leftScale + $rightScale),
            '/' => bcdiv($left, $right, self::quotientScale($leftScale, $rightScale)),
            '%' => bcmod($left, $right, max($leftScale, $rightScale)),
            default => bcdiv($left, $right, 0),
        };
        // Such a zero has no places.
        $hasCancelled = $operator === '-' || ($operator === '+' && trim($left, '0.') !== '')
            || ($operator === '*' && ($left[0] === '-') !== ($right[0] === '-'));
        if ($hasCancelled && trim($result, '0.') === '') {
            return '0';
        }
        return strcspn($result, '.') > self::MOST_DIGITS ? throw SqlError::outOfRange('DECIMAL') : $result;
    }

    private static function quotientScale(int $left, int $right): int
    {
        $groups = static fn (int $digits): int => intdiv($digits + self::GROUP - 1, self::GROUP);
        return self::GROUP * max($groups($left) + $groups($right), $groups($left + $right + self::DIVISION_DIGITS));
    }
}
