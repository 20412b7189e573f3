<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Syntax\SqlMode;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** The operators on numbers and on bits. */
final class Arithmetic
{
    /** SQLite turns an integer that overflows into a real, in silence. One of this many digits cannot. */
    private const SAFE_DIGITS = 18;

    public static function unary(string $operator, Expr $operand): Expr
    {
        if ($operator === '~') {
            return self::bitwise('^', $operand, Expr::int(-1));
        }
        $number = Convert::operand($operand);
        $type = $number->type;
        if ($type->kind === Kind::Double) {
            return self::doubles('-', Expr::constant(0, Type::double(0)), $number);
        }
        if ($type->kind === Kind::Int) {
            return self::integers('-', Expr::int(0), $number->as(Type::int($type->digits)), false);
        }
        if ($type->isInteger() && !$number->isConstant()) {
            return self::integers('-', Expr::int(0), $number, false);
        }
        $negative = Call::of('negateDecimal', [Convert::decimal($number)], Type::decimal($type->scale, $type->digits));
        return $negative->value === (string) PHP_INT_MIN ? Expr::int(PHP_INT_MIN) : $negative;
    }

    public static function binary(string $operator, Expr $left, Expr $right, SqlMode $mode = new SqlMode()): Expr
    {
        if (in_array($operator, ['|', '&', '^', '<<', '>>'], true)) {
            return self::bitwise($operator, $left, $right);
        }
        $hasTemporal = $left->type->kind->isTemporal() || $right->type->kind->isTemporal();
        $hasNoSign = static fn (Type $type): bool => $type->isUnsigned || $type->declared?->name === 'timestamp';
        $areBothUnsigned = $hasNoSign($left->type) && $hasNoSign($right->type);
        [$left, $right] = [Convert::operand($left), Convert::operand($right)];
        $isUnsigned = $hasTemporal
            ? $areBothUnsigned
            : $left->type->isUnsigned || ($right->type->isUnsigned && $operator !== '%');
        $isUnsigned = $isUnsigned && !($operator === '-' && $mode->has('NO_UNSIGNED_SUBTRACTION'));
        // Beside a date, a DECIMAL with no places counts as an integer.
        $isWhole = static fn (Type $type): bool
            => $type->isInteger() || ($hasTemporal && $type->kind === Kind::Decimal && $type->scale === 0);
        $areIntegers = $isWhole($left->type) && $isWhole($right->type);
        if ($operator === 'DIV' || ($areIntegers && $operator !== '/')) {
            return self::integers($operator, $left, $right, $isUnsigned);
        }
        if ($left->type->kind === Kind::Double || $right->type->kind === Kind::Double) {
            return self::doubles($operator, $left, $right);
        }
        $scale = match ($operator) {
            '*' => $left->type->scale + $right->type->scale,
            '/' => $left->type->scale + Decimal::DIVISION_DIGITS,
            default => max($left->type->scale, $right->type->scale),
        };
        $digits = match ($operator) {
            '*' => $left->type->digits + $right->type->digits,
            '/' => $left->type->digits + $right->type->scale,
            default => max($left->type->digits, $right->type->digits) + 1,
        };
        return Call::of(
            'calculateDecimal',
            [$operator, Convert::decimal($left), Convert::decimal($right)],
            Type::decimal($scale, $digits),
        );
    }

    private static function integers(string $operator, Expr $left, Expr $right, bool $isUnsigned): Expr
    {
        $digits = match ($operator) {
            '*' => $left->type->digits + $right->type->digits,
            '+', '-' => max($left->type->digits, $right->type->digits) + 1,
            default => $left->type->digits,
        };
        $areSmall = $left->type->kind === Kind::Int && $right->type->kind === Kind::Int;
        $mayBeNegative = $operator === '-' || self::mayBeNegative($left) || self::mayBeNegative($right);
        $isSafe = ($digits <= self::SAFE_DIGITS || $operator === '%')
            && !($isUnsigned && $mayBeNegative && $operator !== '%');
        if ($areSmall && $isSafe && !($left->isConstant() && $right->isConstant())) {
            $sql = "({$left->sql()} " . ($operator === 'DIV' ? '/' : $operator) . " {$right->sql()})";
            return new Expr($sql, Type::int($digits, $isUnsigned));
        }
        $isWide = $isUnsigned && ($digits > self::SAFE_DIGITS || !$areSmall);
        $type = $isWide ? Type::unsignedBigint() : Type::int($areSmall ? $digits : Type::BIGINT_DIGITS, $isUnsigned);
        return Call::of(
            'calculateInteger',
            [$operator, Convert::decimal($left), Convert::decimal($right), (int) $isUnsigned],
            $type,
        );
    }

    private static function doubles(string $operator, Expr $left, Expr $right): Expr
    {
        $scale = max($left->type->scale, $right->type->scale) + ($operator === '/' ? Decimal::DIVISION_DIGITS : 0);
        return Call::of(
            'calculateDouble',
            [$operator, Convert::double($left), Convert::double($right)],
            Type::double($scale),
        );
    }

    private static function bitwise(string $operator, Expr $left, Expr $right): Expr
    {
        $isShift = $operator === '<<' || $operator === '>>';
        [$left, $right] = [
            Convert::roundedBits($left),
            $isShift ? Convert::bits($right) : Convert::roundedBits($right),
        ];
        $staysSmall = match ($operator) {
            '&' => !self::mayBeNegative($left) || !self::mayBeNegative($right),
            '|' => !self::mayBeNegative($left) && !self::mayBeNegative($right),
            default => false,
        };
        if ($staysSmall && !($left->isConstant() && $right->isConstant())) {
            $digits = max($left->type->digits, $right->type->digits) + 1;
            return new Expr("({$left->sql()} $operator {$right->sql()})", Type::int($digits, true));
        }
        return Convert::unsigned(Call::of('calculateBits', [$operator, $left, $right], Type::int()));
    }

    private static function mayBeNegative(Expr $number): bool
    {
        return $number->isConstant()
            ? (float) $number->value < 0
            : !$number->type->isUnsigned && $number->type->form !== Form::Boolean;
    }
}
