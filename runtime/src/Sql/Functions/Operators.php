<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

use Mayfly\Sql\SqlError;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\DataType;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Doubles;
use Mayfly\Sql\Types\LikePattern;
use Mayfly\Sql\Types\Type;

/** The work behind the operators, and the functions in Query/NumberCalls. */
final class Operators
{
    /** The patterns of LIKE that are kept ready. */
    private const KEPT_PATTERNS = 64;

    /** More than any DECIMAL has before its point. */
    private const KEY_DIGITS = 82;

    public static function sortKey(Collation $collation, string $text): string
    {
        return $collation->key($text);
    }

    /** As a double, which passes to SQLite with less ado than an integer. */
    public static function compareText(Collation $collation, string $left, string $right): float
    {
        return $collation->compare($left, $right);
    }

    public static function compareDoubles(float $left, float $right, int $scale): int
    {
        return abs($left - $right) < 5 / 10 ** ($scale + 1) ? 0 : $left <=> $right;
    }

    public static function plainSpelling(Collation $collation, string $text): string
    {
        return $collation->plainSpelling($text);
    }

    public static function isLike(Collation $collation, string $subject, string $pattern, string $escape): bool
    {
        static $ready = [];
        if (count($ready) > self::KEPT_PATTERNS) {
            $ready = [];
        }
        return ($ready["$collation->name $escape $pattern"] ??= new LikePattern(
            $pattern,
            $escape,
            $collation,
        ))->matches($subject);
    }

    /** Text that sorts as the number does. */
    public static function decimalKey(string $number): string
    {
        $shifted = Decimal::add($number, '5' . str_repeat('0', self::KEY_DIGITS));
        return str_contains($shifted, '.') ? rtrim(rtrim($shifted, '0'), '.') : $shifted;
    }

    public static function calculateDecimal(string $operator, string $left, string $right): ?string
    {
        return Decimal::calculate($operator, $left, $right);
    }

    public static function negateDecimal(string $number): string
    {
        return Decimal::ofText($number[0] === '-' ? substr($number, 1) : "-$number");
    }

    public static function calculateInteger(string $operator, string $left, string $right, int $isUnsigned): ?string
    {
        $result = Decimal::calculate($operator, $left, $right);
        if ($result === null) {
            return null;
        }
        $result = Decimal::truncate($result, 0);
        [$least, $greatest] = (new DataType('bigint', isUnsigned: (bool) $isUnsigned))->range();
        $fits = Decimal::clamp($result, $least, $greatest) === $result;
        return $fits ? $result : throw SqlError::outOfRange($isUnsigned ? 'BIGINT UNSIGNED' : 'BIGINT');
    }

    public static function calculateDouble(string $operator, float $left, float $right): ?float
    {
        return match ($operator) {
            '+' => $left + $right,
            '-' => $left - $right,
            '*' => $left * $right,
            '/' => $right === 0.0 ? null : $left / $right,
            default => $right === 0.0 ? null : fmod($left, $right),
        };
    }

    public static function calculateBits(string $operator, int $left, int $right): int
    {
        $isShiftedOut = $right < 0 || $right > 63;
        return match ($operator) {
            '&' => $left & $right,
            '|' => $left | $right,
            '^' => $left ^ $right,
            '<<' => $isShiftedOut ? 0 : $left << $right,
            default => $isShiftedOut ? 0 : ($right === 0 ? $left : ($left >> $right) & (PHP_INT_MAX >> ($right - 1))),
        };
    }

    public static function countOfBits(int $bits): int
    {
        return substr_count(decbin($bits), '1');
    }

    public static function roundDecimal(string $number, int $places): string
    {
        return Decimal::round($number, max(-self::KEY_DIGITS, min($places, Type::LARGEST_SCALE)));
    }

    public static function truncateDecimal(string $number, int $places): string
    {
        return Decimal::truncate($number, max(-self::KEY_DIGITS, min($places, Type::LARGEST_SCALE)));
    }

    public static function wholeDecimal(string $number, int $direction): string
    {
        $whole = Decimal::truncate($number, 0);
        return Decimal::compare($number, $whole) === $direction ? Decimal::add($whole, (string) $direction) : $whole;
    }

    public static function roundDouble(float $number, int $places): float
    {
        return self::atPlaces($number, $places, Doubles::rint(...));
    }

    public static function truncateDouble(float $number, int $places): float
    {
        return self::atPlaces($number, $places, $number < 0 ? ceil(...) : floor(...));
    }

    public static function wholeDouble(float $number, int $direction): float
    {
        return $direction < 0 ? floor($number) : ceil($number);
    }

    public static function formatDouble(float $number, int $places, ?string $locale): string
    {
        $places = max(0, min($places, Type::LARGEST_SCALE));
        return self::formatDecimal(Doubles::format(self::roundDouble($number, $places), $places), $places, $locale);
    }

    public static function formatDecimal(string $number, int $places, ?string $locale): string
    {
        [$thousands, $point] = match (strtolower($locale ?? 'en_us')) {
            'en_us', 'en_gb' => [',', '.'],
            'de_de', 'es_es' => ['.', ','],
            'fr_fr' => ['', ','],
            default => throw SqlError::unsupported("FORMAT() for the locale $locale"),
        };
        $parts = explode('.', self::roundDecimal($number, max(0, $places)));
        $parts[0] = (string) preg_replace('/\d(?=(?:\d{3})+$)/', '${0}' . $thousands, $parts[0]);
        return implode($point, $parts);
    }

    public static function isOneRow(int $count): bool
    {
        return $count <= 1 ? $count === 1 : throw new SqlError(1242, 'Subquery returns more than 1 row');
    }

    public static function checkedDepth(int $depth, int $deepest): int
    {
        return $depth <= $deepest
            ? $depth
            : throw new SqlError(3636, "Recursive query aborted after $depth iterations");
    }

    /** @param \Closure(float): float $toWhole */
    private static function atPlaces(float $number, int $places, \Closure $toWhole): float
    {
        $unit = (float) ('1e' . abs(max(-400, min($places, 400))));
        if ($places < 0) {
            return is_finite($unit) ? $toWhole($number / $unit) * $unit : 0.0;
        }
        return is_finite($number * $unit) ? $toWhole($number * $unit) / $unit : $number;
    }
}
