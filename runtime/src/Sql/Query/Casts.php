<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Json\JsonCalls;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\DataType;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** CAST, CONVERT, BINARY and COLLATE. */
final class Casts
{
    public static function cast(Node $node, Scope $scope): Expr
    {
        $expr = $scope->compile($node->arguments[0]);
        $type = $node->type ?? new DataType('char');
        return match ($type->name) {
            'bigint', 'int' => $type->isUnsigned ? self::unsigned($expr) : Convert::bits($expr)->as(Type::int()),
            'decimal' => self::decimal($expr, $type->length ?: 10, $type->scale ?? 0),
            'double' => Convert::double($expr)->as(Type::double($type->scale ?? Type::FLOATING)),
            'float'
                => Call::of('toFloat', [Convert::double($expr)], new Type(Kind::Double, Type::FLOATING, Form::Float)),
            'date' => Convert::date($expr)->asCastOf($expr),
            'datetime' => Convert::datetime($expr, min(6, $type->length ?? 0))->asCastOf($expr),
            'time' => Convert::time($expr, min(6, $type->length ?? 0))->asTimeOf($expr),
            'binary' => self::text($expr, 'binary', $type->length, $scope),
            'char', 'varchar' => self::text($expr, $node->qualifier, $type->length, $scope),
            'json' => JsonCalls::cast($expr),
            default => throw SqlError::unsupported('a cast to ' . strtoupper($type->name)),
        };
    }

    public static function collate(Expr $expr, string $name): Expr
    {
        $collation = Collation::checked($name);
        $text = Convert::text($expr);
        if ($text->type->isBinary() !== $collation->isBinary()) {
            $charset = $text->type->collation->charset ?? 'utf8mb4';
            throw new SqlError(1253, "COLLATION '$name' is not valid for CHARACTER SET '$charset'");
        }
        return $text->as(Type::text($collation, Type::EXPLICIT));
    }

    private static function unsigned(Expr $expr): Expr
    {
        $type = $expr->type;
        if ($type->kind === Kind::Int && $type->isUnsigned) {
            return $expr->as(Type::int($type->digits, true));
        }
        if ($type->kind === Kind::Decimal || $type->kind === Kind::Double) {
            $whole = $type->kind === Kind::Double ? Call::of('roundDouble', [$expr, 0], $type) : $expr;
            return Call::of('unsignedOfDecimal', [Convert::decimal($whole)], Type::unsignedBigint());
        }
        return Convert::unsigned(Convert::bits($expr));
    }

    private static function decimal(Expr $expr, int $digits, int $scale): Expr
    {
        if ($scale > $digits) {
            throw new SqlError(1427, "For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '')");
        }
        return Call::of(
            'fitDecimal',
            [Convert::decimal($expr), $digits, $scale],
            Type::decimal($scale, $digits - $scale),
        );
    }

    private static function text(Expr $expr, ?string $charset, ?int $length, Scope $scope): Expr
    {
        $collation =
            $charset === null ? $scope->session->collation : Collation::named(Charset::defaultCollation($charset));
        $type = Type::text($collation, Type::OF_COLUMN);
        $text = Convert::text($expr);
        if ($collation->isBinary()) {
            $text = Convert::bytes($text);
        } elseif ($text->type->isBinary()) {
            $text = Call::of('decoded', [$text, $collation->charset], $type);
        } elseif ($collation->charset !== 'utf8mb4') {
            $text = Call::of('fitted', [$text, $collation->charset], $type);
        }
        return $length === null ? $text->as($type) : Call::of('cutOrFilled', [$collation, $text, $length], $type);
    }
}
