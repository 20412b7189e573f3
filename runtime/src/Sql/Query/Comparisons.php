<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Json\JsonOperands;
use Mayfly\Sql\Sqlite;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Family;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** Compares values of any two types, by the rule that MySQL picks for the pair. */
final class Comparisons
{
    public static function compare(string $operator, Expr $left, Expr $right, Scope $scope): Expr
    {
        $ofJson = JsonOperands::compare($operator, $left, $right, $scope);
        if ($ofJson !== null) {
            return $ofJson;
        }
        $kind = self::kindOf($left, $right);
        if ($kind === Kind::Text && $operator !== '<=>') {
            return TextComparisons::compare($operator, $left, $right, $scope);
        }
        if ($kind === Kind::Double && self::hasFixedScale($left) && self::hasFixedScale($right)) {
            return self::compareFixed($operator, $left, $right);
        }
        [$leftKey, $rightKey] = self::keys($kind, [$left, $right], $scope);
        return Expr::boolean($leftKey . ($operator === '<=>' ? ' IS ' : " $operator ") . $rightKey);
    }

    /** @param list<Expr> $operands the subject, and the two bounds */
    public static function between(array $operands, Scope $scope): Expr
    {
        $keys = self::keys(self::kindOf(...$operands), array_map(self::unrounded(...), $operands), $scope);
        return Expr::boolean("$keys[0] BETWEEN $keys[1] AND $keys[2]");
    }

    /** @param list<Expr> $values */
    public static function in(Expr $subject, array $values, Scope $scope): Expr
    {
        if ($subject->type->form === Form::JsonValue && count($values) === 1) {
            return self::compare('=', $subject, $values[0], $scope);
        }
        if (count($values) > 1) {
            [$subject, $values] = [self::unrounded($subject), array_map(self::unrounded(...), $values)];
        }
        $byKind = [];
        foreach ($values as $value) {
            $byKind[self::kindOf($subject, $value)->name][] = $value;
        }
        $tests = [];
        foreach ($byKind as $alike) {
            $kind = self::kindOf($subject, ...$alike);
            $lookup = $kind === Kind::Text ? TextComparisons::in($subject, $alike, $scope) : null;
            $keys = $lookup === null ? self::keys($kind, [$subject, ...$alike], $scope) : [];
            $tests[] = $lookup ?? Expr::boolean("$keys[0] IN (" . implode(', ', array_slice($keys, 1)) . ')');
        }
        return Conditions::logic('OR', $tests);
    }

    /** `=` and `<` round a quotient to the digits that it shows. BETWEEN, IN and CASE take all that it has. */
    public static function unrounded(Expr $expr): Expr
    {
        $mayHaveMore = $expr->type->kind === Kind::Decimal && $expr->type->form === Form::Plain
            && $expr->type->scale >= Decimal::DIVISION_DIGITS && $expr->asNumber === null;
        return $mayHaveMore ? $expr->as(Type::decimal(Type::LARGEST_SCALE)) : $expr;
    }

    /**
     * The kind of value that these are compared as. Datetime stands for dates too, and Decimal for any exact number.
     */
    public static function kindOf(Expr ...$exprs): Kind
    {
        $kinds = [];
        foreach ($exprs as $expr) {
            $kinds[$expr->type->kind->name] = true;
        }
        return match (true) {
            isset($kinds['Date']) || isset($kinds['Datetime']) => Kind::Datetime,
            isset($kinds['Time']) => Kind::Time,
            isset($kinds['Double']) => Kind::Double,
            isset($kinds['Decimal']) || isset($kinds['Int']) => Kind::Decimal,
            default => Kind::Text,
        };
    }

    /**
     * SQL for each, that SQLite's own operators compare rightly. A column is left as it is where it can be, for its
     * index.
     *
     * @param list<Expr> $exprs
     * @return list<string>
     */
    public static function keys(Kind $kind, array $exprs, Scope $scope): array
    {
        if ($kind === Kind::Text) {
            $collation = $scope->collationOf(...$exprs);
            return array_map(static fn (Expr $expr): string => Keys::text($expr, $collation), $exprs);
        }
        return match ($kind) {
            Kind::Datetime => self::dateKeys($exprs),
            Kind::Time => array_map(self::timeKey(...), $exprs),
            Kind::Double => array_map(static fn (Expr $expr): string => self::doubleKey($expr), $exprs),
            default => self::exactKeys(array_map(JsonOperands::numeral(...), $exprs)),
        };
    }

    private static function hasFixedScale(Expr $expr): bool
    {
        return $expr->type->kind->isNumber() && $expr->type->scale < Type::FLOATING;
    }

    /** A FLOAT(7,2) equals 19.99, though it cannot hold it: numbers with a scale are compared only that far. */
    private static function compareFixed(string $operator, Expr $left, Expr $right): Expr
    {
        $scale = max($left->type->scale, $right->type->scale);
        $order = Call::of('compareDoubles', [Convert::double($left), Convert::double($right), $scale], Type::int(1));
        return Expr::boolean($operator === '<=>'
            ? "coalesce({$order->sql()} = 0, {$left->sql()} IS {$right->sql()})"
            : "{$order->sql()} $operator 0");
    }

    private static function doubleKey(Expr $expr): string
    {
        return $expr->type->kind === Kind::Int ? $expr->sql() : Convert::double($expr)->sql();
    }

    /**
     * @param list<Expr> $exprs
     * @return list<string>
     */
    private static function exactKeys(array $exprs): array
    {
        [$numbers, $hasText, $hasFraction, $isNative] = [[], false, false, true];
        $column = count($exprs) === 2 && $exprs[0]->isConstant() ? $exprs[1] : $exprs[0];
        $isYear = $column->type->declared?->family === Family::Year;
        foreach ($exprs as $expr) {
            $expr = $expr->type->kind === Kind::Text && $expr->asNumber !== null ? Convert::decimal($expr) : $expr;
            $isText = Convert::isOnlyText($expr->type);
            $numbers[] = $number = $expr->isConstant()
                ? self::exactConstant($expr, $isYear)
                : ($isText ? $expr : Convert::number($expr));
            $hasText = $hasText || ($isText && !$expr->isConstant());
            $hasFraction = $hasFraction || $number->type->kind === Kind::Decimal;
            $isDigits = $number->type->kind === Kind::Decimal && $number->type->form !== Form::Real;
            $isNative = $isNative && ($number->isConstant() || !$isDigits);
        }
        $key = match (true) {
            // SQLite may read a fraction a hair away from where PHP does, but an integer never.
            $hasText && !$hasFraction => static fn (Expr $number): string
                => $number->type->kind === Kind::Text ? "CAST({$number->sql()} AS NUMERIC)" : $number->sql(),
            $hasText || $isNative => self::doubleKey(...),
            default => Keys::decimal(...),
        };
        return array_map($key, $numbers);
    }

    private static function exactConstant(Expr $constant, bool $isYear): Expr
    {
        $value = $constant->value;
        if ($value === null) {
            return Expr::null();
        }
        if (!is_int($value) && $constant->type->form !== Form::Bytes && (string) (int) $value === $value) {
            $constant = Expr::int((int) $value);
        }
        if ($constant->type->kind === Kind::Int) {
            $year = $isYear ? (int) $constant->value : 0;
            return $year > 0 && $year < 100 ? Expr::int($year + ($year < 70 ? 2000 : 1900)) : $constant;
        }
        $number = (string) ($constant->type->kind === Kind::Decimal
            ? Convert::rounded($constant)
            : Convert::decimal($constant)
        )->value;
        return (string) (int) $number === $number
            ? Expr::int((int) $number)
            : Expr::constant($number, Type::decimal(Decimal::scaleOf($number)));
    }

    /**
     * @param list<Expr> $exprs
     * @return list<string>
     */
    private static function dateKeys(array $exprs): array
    {
        $width = 10;
        $dates = [];
        foreach ($exprs as $expr) {
            $dates[] = $date = self::comparedDate($expr);
            $width = $date->isConstant() ? $width : max($width, $date->type->width());
        }
        $keys = [];
        foreach ($dates as $date) {
            if (!$date->isConstant()) {
                $keys[] = $width === 10 ? $date->sql() : Convert::datetime($date, max(0, $width - 20))->sql();
                continue;
            }
            // As texts, "2020-01-31" is before "2020-01-31 09:05", so only zeros that the others lack have to go.
            $text = $date->value === null ? null : (string) Convert::datetime($date, 6)->value;
            $length = max($width, strlen(rtrim($text ?? '', '0:. ')));
            $keys[] = Sqlite::literal($text === null ? null : substr($text, 0, $length));
        }
        return $keys;
    }

    /** Here "2020-02-31" is a date, and what is none is the zero date. MariaDB reads a cast's argument so too. */
    public static function comparedDate(Expr $expr): Expr
    {
        return match (true) {
            $expr->castFrom !== null => Convert::to(self::comparedDate($expr->castFrom), $expr->type),
            $expr->type->kind->hasDate() => $expr,
            $expr->type->kind === Kind::Text => Call::of('comparedDatetime', [$expr], new Type(Kind::Datetime, 6)),
            default => self::orZero($expr, Convert::datetime($expr, 6)),
        };
    }

    private static function timeKey(Expr $expr): string
    {
        $time = match (true) {
            $expr->timeFrom !== null => self::orZero($expr->timeFrom, Convert::time($expr, 6)),
            $expr->type->kind === Kind::Time => $expr,
            default => self::orZero($expr, Convert::time($expr, 6)),
        };
        return Call::of('microsecondsOf', [$time], Type::int())->sql();
    }

    /** In a comparison, what is no date or time counts as zero. */
    private static function orZero(Expr $expr, Expr $converted): Expr
    {
        $zero = Convert::to(Expr::int(0), $converted->type);
        if ($converted->isConstant()) {
            return $converted->isNull() && !$expr->isNull() ? $zero : $converted;
        }
        $sql = "coalesce({$converted->sql()}, CASE WHEN {$expr->sql()} IS NOT NULL THEN {$zero->sql()} END)";
        return new Expr($sql, $converted->type);
    }
}
