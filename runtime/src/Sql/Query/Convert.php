<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Json\JsonOperands;
use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Doubles;
use Mayfly\Sql\Types\Family;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Moment;
use Mayfly\Sql\Types\Type;

/** MySQL's conversions between types. */
final class Convert
{
    /** To any type that Type::common() gives. */
    public static function to(Expr $expr, Type $type): Expr
    {
        if ($expr->type->kind === Kind::Null) {
            return Expr::constant(null, $type);
        }
        $converted = match ($type->kind) {
            Kind::Null => $expr,
            Kind::Int => self::int($expr),
            Kind::Decimal => self::decimal($expr),
            Kind::Double => self::double($expr),
            Kind::Text => $type->isBinary() ? self::bytes($expr) : self::text($expr),
            Kind::Date => self::date($expr),
            Kind::Datetime => self::datetime($expr, $type->scale),
            Kind::Time => self::time($expr, $type->scale),
        };
        return $converted->as($type);
    }

    /** What the expression is in a sum: an Int, a Decimal or a Double. */
    public static function number(Expr $expr): Expr
    {
        $type = $expr->type;
        if ($type->kind->isNumber()) {
            return $type->form === Form::Variable ? $expr->as(Type::decimal(Type::LARGEST_SCALE)) : $expr;
        }
        if ($expr->asNumber !== null) {
            return $expr->asNumber;
        }
        if ($type->kind === Kind::Null) {
            return Expr::constant(null, Type::double(0));
        }
        if ($type->form === Form::DateText || $type->form === Form::Formatted) {
            $digits = $type->form === Form::DateText ? Call::of('digitsOfTemporal', [$expr], Type::text()) : $expr;
            return Call::of('doubleOfText', [$digits], Type::double($type->scale));
        }
        if ($type->kind->isTemporal()) {
            $digits = ['Date' => 8, 'Datetime' => 14, 'Time' => 7][$type->kind->name];
            return Call::of(
                'digitsOfTemporal',
                [$expr],
                $type->scale > 0 ? Type::decimal($type->scale, $digits) : Type::int($digits),
            );
        }
        if ($type->form === Form::Member) {
            return Call::of('decimalOfText', [$expr], Type::decimal(0));
        }
        if ($type->form === Form::Bytes) {
            return self::narrowed(Call::of('numberOfBytes', [$expr], Type::unsignedBigint()));
        }
        return $type->hasMembers()
            ? self::memberNumber($expr)
            : Call::of('doubleOfText', [JsonOperands::numeral($expr)], Type::double());
    }

    /** The same, where it matters that MySQL takes some integers for decimals. */
    public static function operand(Expr $expr): Expr
    {
        return $expr->type->form === Form::EitherSign ? self::decimal($expr) : self::number($expr);
    }

    /** An ENUM's place in its list, or a SET's bits. */
    public static function memberNumber(Expr $expr): Expr
    {
        return Call::of('numberOfMembers', [$expr, (string) $expr->type->declared?->text()], Type::int());
    }

    public static function int(Expr $expr): Expr
    {
        $type = $expr->type;
        return match (true) {
            $type->kind === Kind::Int => $expr,
            $type->kind === Kind::Double => Call::of('intOfDouble', [$expr], Type::int()),
            $type->kind === Kind::Decimal => Call::of('intOfDecimal', [self::decimal($expr)], Type::int()),
            self::isOnlyText($type) => Call::of('intOfText', [JsonOperands::numeral($expr)], Type::int()),
            $type->kind->isTemporal() => Call::of('intOfText', [self::text(self::number($expr))], Type::int()),
            default => self::int(self::number($expr)),
        };
    }

    /** The 64 bits on which the casts to an integer work, as a signed integer. */
    public static function bits(Expr $expr): Expr
    {
        if (self::isOnlyText($expr->type)) {
            return Call::of('bitsOfText', [$expr], Type::int());
        }
        $number = $expr->type->kind->isTemporal() ? self::int($expr) : self::number($expr);
        $isWide = $number->type->form === Form::UnsignedBigint;
        return $isWide ? Call::of('bitsOfText', [$number], Type::int()) : self::int($number);
    }

    /** The same for the bit operators, which round a text or a double as they do a decimal. */
    public static function roundedBits(Expr $expr): Expr
    {
        $number = self::isOnlyText($expr->type) ? $expr : self::number($expr);
        return $number->type->kind === Kind::Int
            ? $number
            : Call::of('bitsOfDecimal', [self::decimal($number)], Type::int());
    }

    /** Bits, read as an unsigned integer. */
    public static function unsigned(Expr $bits): Expr
    {
        return self::narrowed(Call::of('unsignedOfBits', [$bits], Type::unsignedBigint()));
    }

    public static function double(Expr $expr): Expr
    {
        $type = Type::double($expr->type->kind === Kind::Text ? Type::FLOATING : $expr->type->scale);
        return match (true) {
            $expr->type->kind === Kind::Double => $expr,
            $expr->asNumber !== null => self::double($expr->asNumber),
            $expr->type->form === Form::Member => Call::of('doubleOfText', [$expr], $type),
            $expr->isConstant() && $expr->type->kind->isNumber()
                => Expr::constant(is_string($expr->value) ? Doubles::ofText($expr->value) : $expr->value, $type),
            $expr->type->form === Form::Real => $expr->as($type),
            $expr->type->kind === Kind::Int => new Expr("CAST({$expr->sql()} AS REAL)", $type),
            $expr->type->kind === Kind::Decimal => Call::of('doubleOfText', [$expr], $type),
            default => self::double(self::number($expr)),
        };
    }

    /** As exact digits. A quotient may have more of them than its type shows. */
    public static function decimal(Expr $expr): Expr
    {
        $type = $expr->type;
        $decimal = Type::decimal($type->kind === Kind::Text ? Type::LARGEST_SCALE : $type->scale, $type->digits);
        return match (true) {
            $type->form === Form::Real => Call::of('decimalOfReal', [$expr, $type->scale], $decimal),
            $type->kind === Kind::Decimal => $expr,
            $expr->asNumber !== null => self::decimal($expr->asNumber),
            $type->kind === Kind::Int => self::digits($expr)->as($decimal),
            $type->kind === Kind::Double => Call::of('decimalOfDouble', [$expr], $decimal),
            self::isOnlyText($type) => Call::of('decimalOfText', [JsonOperands::numeral($expr)], $decimal),
            default => self::decimal(self::number($expr)),
        };
    }

    /** A Decimal with just the digits that its type shows. */
    public static function rounded(Expr $expr): Expr
    {
        $decimal = self::decimal($expr);
        $isRounded = in_array($expr->type->form, [Form::Real, Form::Variable], true) || $expr->type->isInteger();
        return $isRounded ? $decimal : Call::of('roundDecimal', [$decimal, $decimal->type->scale], $decimal->type);
    }

    public static function text(Expr $expr): Expr
    {
        $type = $expr->type;
        $text = Type::text(null, Type::OF_NUMBER);
        if ($type->kind === Kind::Text) {
            return $expr;
        }
        if ($type->declared?->family === Family::Bit) {
            return Call::of('bytesOfBits', [$expr, $type->declared->length ?? 1], Type::binary(Type::OF_COLUMN));
        }
        $digits = match ($type->kind) {
            Kind::Int => self::digits($expr),
            Kind::Decimal => self::rounded($expr),
            Kind::Double => Call::of('textOfDouble', [$expr, $type->scale, (int) ($type->form === Form::Float)], $text),
            default => $type->form === Form::OptionalFraction ? Call::of('withoutZeroFraction', [$expr], $text) : $expr,
        };
        $width = $type->declared?->paddedWidth() ?? 0;
        return $width > 0 ? Call::of('zeroFilled', [$digits->as($text), $width], $text) : $digits->as($text);
    }

    /** The bytes that MySQL would hold for it. */
    public static function bytes(Expr $expr): Expr
    {
        $text = self::text($expr);
        $charset = $text->type->collation->charset ?? 'binary';
        $type = Type::binary($text->type->coercibility);
        return Charset::isAsStored($charset) ? $text->as($type) : Call::of('encoded', [$text, $charset], $type);
    }

    public static function date(Expr $expr): Expr
    {
        $isDate = $expr->type->kind === Kind::Date;
        return $isDate ? $expr : Call::cut(self::datetime($expr)->as(new Type(Kind::Date)), 10);
    }

    /** @param int|null $scale by default, as many digits of a second as it may have */
    public static function datetime(Expr $expr, ?int $scale = null): Expr
    {
        $from = $expr->type;
        $type = new Type(Kind::Datetime, $scale ?? (self::isNoDate($expr) ? 6 : self::secondDigits($expr)));
        if (!$from->kind->hasDate()) {
            return match (true) {
                $from->kind === Kind::Time => Call::of('datetimeOfTime', [$expr], $type),
                $from->kind->isNumber() => Call::of('datetimeOfNumber', [self::decimal($expr)], $type),
                default => Call::of('datetimeOfText', [$expr], $type),
            };
        }
        if ($from->width() >= $type->width()) {
            return $from->width() === $type->width() ? $expr->as($type) : Call::cut($expr->as($type), $type->width());
        }
        $zeros = substr('0000-00-00 00:00:00.000000', $from->width(), $type->width() - $from->width());
        return $expr->isConstant()
            ? Expr::constant($expr->value === null ? null : $expr->value . $zeros, $type)
            : new Expr("({$expr->sql()} || '$zeros')", $type);
    }

    public static function time(Expr $expr, ?int $scale = null): Expr
    {
        $from = $expr->type;
        $type = new Type(Kind::Time, $scale ?? self::secondDigits($expr));
        return match (true) {
            $from->kind === Kind::Time && $from->scale === $type->scale => $expr,
            $expr->castFrom !== null => Call::of('timeOfText', [self::datetime(self::withAnyDay($expr))], $type),
            $from->kind->hasDate() => Call::of('timeOfDatetime', [$expr], $type),
            $from->kind->isNumber() => Call::of('timeOfNumber', [self::decimal($expr)], $type),
            default => Call::of('timeOfText', [$expr], $type),
        };
    }

    /** How many digits of a second it has as a date or a time. */
    public static function secondDigits(Expr $expr): int
    {
        if ($expr->type->kind !== Kind::Text || in_array($expr->type->form, [Form::DateText, Form::Formatted], true)) {
            return min(6, $expr->type->scale);
        }
        if (!$expr->isConstant()) {
            return 6;
        }
        return preg_match('/(?:^[^.]*:\d+|^\s*-?\d*)\.(\d{1,6})\d*(?!.*[.:])/', "$expr->value", $parts)
            ? strlen($parts[1])
            : 0;
    }

    /** Whether it is a constant text that cannot be read as a date. */
    public static function isNoDate(Expr $expr): bool
    {
        return $expr->type->kind === Kind::Text && $expr->value !== null && Moment::parse("$expr->value") === null;
    }

    /** SQL that is true where the expression is. */
    public static function truth(Expr $expr): string
    {
        // SQLite reads the number that a text begins with, as MySQL does.
        $isReadAlike = $expr->type->kind->isNumber() || (self::isOnlyText($expr->type) && $expr->asNumber === null);
        return $isReadAlike ? JsonOperands::numeral($expr)->sql() : self::number($expr)->sql();
    }

    /** Whether it is a text with no other meaning as a number than the one that it spells. */
    public static function isOnlyText(Type $type): bool
    {
        return ($type->kind === Kind::Text || $type->kind === Kind::Null) && $type->form !== Form::Bytes
            && $type->form !== Form::DateText && !$type->hasMembers();
    }

    /** For functions of times: that of a cast of "2020-02-30 09:05" is known, though the day is impossible. */
    public static function withAnyDay(Expr $expr): Expr
    {
        $from = $expr->castFrom;
        if ($from !== null && $from->type->kind === Kind::Text) {
            return self::to(Call::of('datetimeOfAnyDay', [$from], new Type(Kind::Datetime, 6)), $expr->type);
        }
        return $from === null || $from->castFrom === null ? $expr : self::to(self::withAnyDay($from), $expr->type);
    }

    private static function digits(Expr $int): Expr
    {
        $type = Type::text(null, Type::OF_NUMBER);
        return $int->isConstant() ? Expr::constant($int->value, $type) : new Expr("CAST({$int->sql()} AS TEXT)", $type);
    }

    /** An unsigned constant that fits is an ordinary integer. */
    private static function narrowed(Expr $unsigned): Expr
    {
        $fits = $unsigned->isConstant() && (string) (int) $unsigned->value === $unsigned->value;
        return $fits ? Expr::constant($unsigned->value, Type::int(strlen("$unsigned->value"), true)) : $unsigned;
    }
}
