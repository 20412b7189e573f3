<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Sqlite;
use Mayfly\Sql\Types\Decimal;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** User variables within a statement. As in MySQL, each keeps the type that it has when the statement is compiled. */
final class Variables
{
    public static function read(string $name, Scope $scope): Expr
    {
        $value = $scope->session->userVariables[$name] ?? Expr::constant(null, Type::text());
        if (!$scope->compilation->assignsVariables) {
            return $value;
        }
        $type = $value->isNull() ? $scope->compilation->assigned[$name] ?? $value->type : $value->type;
        if ($type->kind !== Kind::Int) {
            return self::current($name, $type, $scope);
        }
        // A later assignment may have more digits than this value has, and a running total a fraction.
        $whole = self::current($name, Type::int(), $scope);
        return new Expr($whole->sql(), $whole->type, asNumber: self::current($name, Type::decimal(0), $scope));
    }

    /** Its value when the row is reached, converted to that type. */
    private static function current(string $name, Type $type, Scope $scope): Expr
    {
        $session = $scope->session;
        $read = static function () use ($session, $name, $type): float|string|null {
            $value = Convert::to($session->userVariables[$name] ?? Expr::null(), $type)->value;
            return is_int($value) ? "$value" : $value;
        };
        return self::received($scope->compilation->sqlite->callback('NULL', $read, isVolatile: true), $type);
    }

    public static function assign(string $name, Expr $value, Scope $scope): Expr
    {
        $value = self::storable($value);
        $type = $scope->compilation->assigned[$name] = $value->type;
        $session = $scope->session;
        $write = static function (mixed $given) use ($session, $name, $type): mixed {
            $session->userVariables[$name] = self::storable(Expr::constant($given, $type));
            return $given;
        };
        return self::received(
            $scope->compilation->sqlite->callback(Call::pass($value), $write, isVolatile: true),
            $type,
        );
    }

    /**
     * A true condition that names each table, and so makes SQLite work out anew for each row what stands beside it.
     * Null if the SQL uses no variable that may change meanwhile.
     */
    public static function forEachRow(string $sql, Scope $scope): ?string
    {
        if (!$scope->compilation->assignsVariables || !str_contains($sql, Sqlite::VOLATILE_CALLBACK)) {
            return null;
        }
        $terms = [];
        foreach ($scope->relation->sources as $source) {
            $column = $source->fields[0]->expr;
            $name = ($scope->inner?->add($column) ?? $column)->sql();
            $terms[] = "$name IS $name";
        }
        return $terms === [] ? null : implode(' AND ', $terms);
    }

    /** A variable holds a number or a text. */
    public static function storable(Expr $value): Expr
    {
        $type = $value->type;
        return match ($type->kind) {
            Kind::Int => $type->form === Form::EitherSign
                ? self::withAllDigits(Convert::decimal($value))
                : $value->as(Type::int()),
            Kind::Decimal => self::withAllDigits(Convert::decimal($value)),
            Kind::Double => $value->as(Type::double()),
            default => Convert::text($value)->as(Type::text($type->collation)),
        };
    }

    /** A quotient keeps the digits that its type hides. */
    private static function withAllDigits(Expr $decimal): Expr
    {
        $scale = $decimal->isConstant() ? Decimal::scaleOf((string) $decimal->value) : $decimal->type->scale;
        return $decimal->type->isInteger() ? $decimal : $decimal->as(new Type(Kind::Decimal, $scale, Form::Variable));
    }

    private static function received(string $sql, Type $type): Expr
    {
        return new Expr($type->kind === Kind::Int ? "CAST($sql AS INTEGER)" : $sql, $type);
    }
}
