<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Functions\RandomSequence;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** The functions whose result is of their argument's kind of number. */
final class NumberCalls
{
    /** @return (\Closure(Expr...): Expr)|null */
    public static function form(string $name, Scope $scope): ?\Closure
    {
        return match ($name) {
            'MOD' => static fn (Expr $left, Expr $right): Expr => Arithmetic::binary('%', $left, $right),
            'PI' => static fn (): Expr => Expr::constant(M_PI, Type::double(6)),
            'ABS' => self::abs(...),
            'FLOOR', 'CEILING' => static fn (Expr $value): Expr => self::whole($value, $name === 'FLOOR' ? -1 : 1),
            'ROUND' => static fn (Expr $value, ?Expr $places = null): Expr
                => self::round('round', $value, $places ?? Expr::int(0)),
            'TRUNCATE' => static fn (Expr $value, Expr $places): Expr => self::round('truncate', $value, $places),
            'FORMAT' => self::format(...),
            'RAND' => static fn (?Expr $seed = null): Expr => self::rand($seed, $scope),
            default => null,
        };
    }

    private static function abs(Expr $value): Expr
    {
        $number = Convert::operand($value);
        $type = $number->type;
        return match ($type->kind) {
            Kind::Int => new Expr("abs({$number->sql()})", Type::int($type->digits, $type->isUnsigned)),
            Kind::Double => new Expr("abs({$number->sql()})", Type::double($type->scale)),
            default
                => new Expr('ltrim(' . Convert::decimal($number)->sql() . ", '-')", Convert::decimal($number)->type),
        };
    }

    /** @param int $direction -1 for down, 1 for up */
    private static function whole(Expr $value, int $direction): Expr
    {
        $number = self::toRound($value);
        $digits = $number->type->digits + 1;
        $type = $digits < Type::BIGINT_DIGITS ? Type::int($digits) : Type::decimal(0);
        return match (true) {
            $number->type->isInteger() => $number->as(Type::common($number->type)),
            $number->type->kind === Kind::Double => Call::of('wholeDouble', [$number, $direction], Type::double(0)),
            default => Call::of('wholeDecimal', [Convert::decimal($number), $direction], $type),
        };
    }

    private static function round(string $how, Expr $value, Expr $places): Expr
    {
        [$number, $places] = [self::toRound($value), Convert::int($places)];
        $type = $number->type;
        $scale = $places->isConstant() ? max(0, (int) $places->value) : $type->scale;
        if ($type->kind === Kind::Double) {
            return Call::of(
                "{$how}Double",
                [$number, $places],
                Type::double($places->isConstant() ? $scale : Type::FLOATING),
            );
        }
        $result = $type->isInteger() ? Type::common($type) : Type::decimal($scale, $type->digits + 1);
        // The largest BIGINT, rounded to tens, is no BIGINT.
        $mayOverflow = $how === 'round' && $type->isInteger() && $type->digits > Type::INT_DIGITS
            && (!$places->isConstant() || (int) $places->value < 0);
        if ($mayOverflow) {
            $result = Type::decimal(0);
        } elseif ($type->kind === Kind::Int) {
            $result = Type::int($type->digits + 1, $type->isUnsigned);
        }
        if ($type->isInteger()) {
            $places = $places->isConstant() && $places->value !== null
                ? Expr::int(min((int) $places->value, 0))
                : new Expr("min({$places->sql()}, 0)", Type::int());
        }
        return Call::of("{$how}Decimal", [Convert::decimal($number), $places], $result);
    }

    /** Here an ENUM's place is unsigned, and so are a SET's bits. */
    private static function toRound(Expr $value): Expr
    {
        $number = Convert::operand($value);
        return $value->type->hasMembers() ? $number->as(Type::int(isUnsigned: true)) : $number;
    }

    private static function format(Expr $value, Expr $places, ?Expr $locale = null): Expr
    {
        $number = Convert::number($value);
        $places = Convert::int($places);
        $locale = Convert::text($locale ?? Expr::text('en_US'));
        return $number->type->kind === Kind::Double
            ? Call::of('formatDouble', [$number, $places, $locale], Type::text())
            : Call::of('formatDecimal', [Convert::decimal($number), $places, $locale], Type::text());
    }

    /** A constant seed starts one sequence for all the rows. Any other starts a sequence for each. */
    private static function rand(?Expr $seed, Scope $scope): Expr
    {
        if ($seed === null) {
            return new Expr('(abs(random() % 9007199254740992) / 9007199254740992.0)', Type::double());
        }
        $seed = Convert::int($seed);
        $sequence = $seed->isConstant() ? new RandomSequence((int) $seed->value) : null;
        $next = static fn (mixed $own): float => ($sequence ?? new RandomSequence((int) $own))->next();
        return new Expr(
            $scope->compilation->sqlite->callback(Call::pass($seed), $next, isVolatile: true),
            Type::double(),
        );
    }
}
