<?php

declare(strict_types=1);

namespace Mayfly\Sql\Writes;

use Mayfly\Sql\Functions\Conversions;
use Mayfly\Sql\Functions\Operators;
use Mayfly\Sql\Query\Convert;
use Mayfly\Sql\Query\Expr;
use Mayfly\Sql\Schema\Column;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Doubles;
use Mayfly\Sql\Types\Family;
use Mayfly\Sql\Types\Kind;

/** The part of ColumnValues for columns of numbers. */
final class NumberValues
{
    private const LARGEST_FLOAT = 3.4028234663852886e38;

    public function __construct(private readonly ColumnValues $values, private readonly Column $column)
    {
    }

    public function convert(Expr $value): int|float|string
    {
        $type = $this->column->type;
        if ($type->family === Family::Float) {
            return $this->float($value);
        }
        $number = $this->exact($value);
        if ($type->family === Family::Year) {
            return $this->year($value, $number);
        }
        if ($type->family === Family::Decimal) {
            $largest = Decimal::largest($type->length ?: 10, $type->scale ?? 0);
            return (float) $this->within(
                Decimal::round($number, $type->scale ?? 0),
                $type->isUnsigned ? '0' : "-$largest",
                $largest,
            );
        }
        // A decimal such as -0.1 is below an unsigned column's range, though it rounds to 0.
        $isBelow = $type->isUnsigned && $value->type->kind === Kind::Decimal && $number[0] === '-';
        $integer = $this->within($isBelow ? $number : Decimal::round($number, 0), ...$type->range());
        if ($type->family === Family::Integer) {
            // An integer's range is checked before the rest of its text.
            $this->checkText($value, 'integer');
        }
        if ($this->column->isOversized || (string) (int) $integer === $integer) {
            return $this->column->isOversized ? $integer : (int) $integer;
        }
        throw SqlError::unsupported("storing $integer in '{$this->column->name}': its integers end at " . PHP_INT_MAX);
    }

    private function exact(Expr $value): string
    {
        $family = $this->column->type->family;
        if ($value->type->kind === Kind::Int) {
            return (string) $value->value;
        }
        if ($family === Family::Bit && $value->type->kind === Kind::Text) {
            return Conversions::numberOfBytes((string) Convert::bytes($value)->value);
        }
        if ($family !== Family::Integer) {
            $this->checkText($value, $family === Family::Decimal ? 'decimal' : 'integer');
        }
        $isRounded = $value->type->kind === Kind::Double && $family !== Family::Decimal;
        return $isRounded
            ? Decimal::ofText(sprintf('%.0F', Doubles::rint((float) $value->value)))
            : (string) Convert::decimal($value)->value;
    }

    private function float(Expr $value): float
    {
        $type = $this->column->type;
        $this->checkText($value, 'double');
        $number = (float) Convert::double($value)->value;
        $largest = $type->name === 'float' ? self::LARGEST_FLOAT : PHP_FLOAT_MAX;
        if ($type->scale !== null) {
            $largest = min($largest, (float) Decimal::largest($type->length ?? 0, $type->scale));
            $number = floor($number) + Operators::roundDouble($number - floor($number), $type->scale);
        }
        $fitted = max($type->isUnsigned ? 0.0 : -$largest, min($largest, $number)) + 0.0;
        if ($fitted !== $number) {
            $this->values->outOfRange($this->column);
        }
        return $type->name === 'float' ? self::shortestFloat($fitted) : $fitted;
    }

    /** Of the doubles that are the same FLOAT, the one with the fewest digits, so that the file reads well. */
    private static function shortestFloat(float $number): float
    {
        $float = Doubles::toFloat($number);
        for ($places = 0; Doubles::toFloat($short = (float) sprintf('%.*e', $places, $float)) !== $float;) {
            $places++;
        }
        return $short;
    }

    private function year(Expr $value, string $number): string
    {
        $year = $value->type->kind->hasDate() ? (int) $value->value : Conversions::intOfDecimal($number);
        $isZero = $year === 0
            && ($value->type->kind !== Kind::Text || !is_numeric($value->value) || strlen("$value->value") === 4);
        $year += $isZero || $year < 0 || $year >= 100 ? 0 : ($year < 70 ? 2000 : 1900);
        if (!$isZero && ($year < 1901 || $year > 2155)) {
            $this->values->outOfRange($this->column);
            $year = 0;
        }
        return sprintf('%04d', $year);
    }

    private function checkText(Expr $value, string $what): void
    {
        if (!Convert::isOnlyText($value->type) || Decimal::isWhole((string) $value->value)) {
            return;
        }
        if (preg_match('/^\s*[+-]?\.?\d/', (string) $value->value)) {
            $this->values->truncated($this->column);
        } else {
            $this->values->incorrect(1366, $what, $value, $this->column);
        }
    }

    private function within(string $number, string $least, string $greatest): string
    {
        $fitted = Decimal::clamp($number, $least, $greatest);
        if ($fitted !== $number) {
            $this->values->outOfRange($this->column);
        }
        return $fitted;
    }
}
