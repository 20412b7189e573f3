<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Functions\Gives;
use Mayfly\Sql\Functions\Registry;
use Mayfly\Sql\Functions\SqlFunction;
use Mayfly\Sql\Functions\Takes;
use Mayfly\Sql\Json\JsonCalls;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\Duration;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Moment;
use Mayfly\Sql\Types\Type;

/**
 * Compiles a function's call. Most functions are plain PHP in Functions/, where their parameters give their types.
 * Those here and in DateCalls and NumberCalls have a type that depends on their arguments', or can be left to SQLite.
 */
final class Calls
{
    private const SYNONYMS = [
        'CEIL' => 'CEILING', 'CHARACTER_LENGTH' => 'CHAR_LENGTH', 'CURRENT_DATE' => 'CURDATE',
        'CURRENT_TIME' => 'CURTIME', 'CURRENT_TIMESTAMP' => 'NOW', 'LOCALTIME' => 'NOW', 'LOCALTIMESTAMP' => 'NOW',
        'SYSDATE' => 'NOW', 'DAYOFMONTH' => 'DAY', 'LCASE' => 'LOWER', 'UCASE' => 'UPPER', 'OCTET_LENGTH' => 'LENGTH',
        'POWER' => 'POW', 'SHA' => 'SHA1', 'SCHEMA' => 'DATABASE', 'CURRENT_USER' => 'USER', 'SESSION_USER' => 'USER',
        'SYSTEM_USER' => 'USER', 'NVL' => 'IFNULL', 'ATAN2' => 'ATAN',
    ];
    private const SPATIAL = '/^(ST_|MBR|(MULTI)?(POINT|LINESTRING|POLYGON)|GEOM|AS(TEXT|WK[BT]|BINARY)$|[XY]$)/';

    public static function compile(Node $node, Scope $scope): Expr
    {
        $name = self::SYNONYMS[$node->text] ?? $node->text;
        if ($node->window !== null || Aggregates::has($name)) {
            return Aggregates::compile($node, $scope);
        }
        if ($node->isDistinct || $node->order !== [] || $node->limit !== null) {
            throw new SqlError(1064, "You have an error in your SQL syntax; $name is not an aggregate");
        }
        $result = self::ofColumn($name, $node, $scope) ?? DateCalls::ofInterval($name, $node, $scope);
        if ($result !== null) {
            return $result;
        }
        $form = self::form($name, $scope) ?? NumberCalls::form($name, $scope) ?? DateCalls::form($name, $scope)
            ?? JsonCalls::form($name, $scope);
        $function = $form === null
            ? Registry::find($name) ?? throw self::unknown($name, $scope)
            : new \ReflectionFunction($form);
        $arguments = $scope->compileAll($node->arguments);
        if ($function instanceof SqlFunction) {
            return self::library($function, $arguments, $scope);
        }
        $isTooMany = count($arguments) > $function->getNumberOfParameters() && !$function->isVariadic();
        if ($isTooMany || count($arguments) < $function->getNumberOfRequiredParameters()) {
            throw SqlError::argumentCount($name);
        }
        return $function->invokeArgs($arguments);
    }

    /**
     * Calls a function of the library, with each argument converted to what its parameter takes.
     *
     * @param list<Expr> $arguments
     */
    public static function library(SqlFunction $function, array $arguments, Scope $scope): Expr
    {
        $function->expectCount(count($arguments));
        [$converted, $texts, $scale] = [[], [], 0];
        foreach ($arguments as $at => $argument) {
            $parameter = $function->parameterFor($at);
            $converted[] = $value = match ($parameter) {
                'int' => Convert::int($argument),
                'float' => Convert::double($argument),
                Moment::class => $argument->type->kind->hasDate() ? $argument : Convert::datetime($argument),
                Duration::class => Convert::time($argument),
                Takes::BYTES => Convert::bytes($argument),
                Takes::BITS => Convert::bits($argument),
                Takes::DECIMAL => Convert::decimal($argument),
                default => Convert::text($argument),
            };
            if ($parameter === 'string') {
                $texts[] = $value->type;
            }
            $scale = $value->type->kind->isTemporal() || $parameter === Takes::DECIMAL
                ? max($scale, min(6, $value->type->scale))
                : $scale;
        }
        $text = $texts === [] ? Type::text() : Type::textOf(...$texts);
        $collation = $function->takesCollation ? [$text->collation ?? $scope->session->collation] : [];
        return Call::of($function, [...$collation, ...$converted], match ($function->gives) {
            'int' => Type::int(Type::INT_DIGITS),
            Gives::BIGINT => Type::int(),
            'bool' => Type::boolean(),
            'float' => Type::double(),
            Moment::class => new Type(Kind::Datetime, $scale),
            Duration::class => new Type(Kind::Time, $scale),
            Gives::DATE => new Type(Kind::Date),
            Gives::BYTES => Type::binary(),
            Gives::UNSIGNED => Type::unsignedBigint(),
            Gives::UNSIGNED_INT => Type::int(Type::INT_DIGITS, true),
            Gives::JSON => Type::text($text->collation, $text->coercibility, Form::Json),
            Gives::FORMATTED => Type::text(form: Form::Formatted),
            Gives::ASCII => Type::text(),
            default => $text,
        });
    }

    /** @return (\Closure(Expr...): Expr)|null */
    private static function form(string $name, Scope $scope): ?\Closure
    {
        return match ($name) {
            'IF' => ControlFlow::either(...),
            'IFNULL' => static fn (Expr $value, Expr $fallback): Expr => ControlFlow::coalesce($value, $fallback),
            'COALESCE' => static fn (Expr $first, Expr ...$rest): Expr => ControlFlow::coalesce($first, ...$rest),
            'NULLIF' => static fn (Expr $value, Expr $other): Expr
                => ControlFlow::either(Comparisons::compare('=', $value, $other, $scope), Expr::null(), $value),
            'ISNULL' => static fn (Expr $value): Expr => Conditions::is('NULL', $value),
            'ANY_VALUE' => static fn (Expr $value): Expr => $value,
            'FIELD' => static fn (Expr $subject, Expr $first, Expr ...$rest): Expr
                => ControlFlow::field($scope, $subject, $first, ...$rest),
            'LEAST', 'GREATEST' => static fn (Expr $first, Expr $second, Expr ...$rest): Expr
                => ControlFlow::extreme($name === 'LEAST' ? 'min' : 'max', $scope, $first, $second, ...$rest),
            'CONCAT' => static fn (Expr $first, Expr ...$rest): Expr => self::concat($first, ...$rest),
            'HEX' => static fn (Expr $value): Expr => $value->type->kind->isNumber()
                ? Call::of('hexOfBits', [Convert::roundedBits($value)], Type::text())
                : Call::of('hexOfBytes', [Convert::bytes($value)], Type::text()),
            'FIND_IN_SET' => static fn (Expr $member, Expr $list): Expr => self::findInSet($member, $list, $scope),
            'BIT_COUNT' => static fn (Expr $value): Expr
                => Call::of('countOfBits', [Convert::roundedBits($value)], Type::int(2)),
            'COLLATION' => static fn (Expr $value): Expr => Expr::text(self::collationOf($value, $scope)->name),
            'CHARSET' => static fn (Expr $value): Expr => Expr::text(self::collationOf($value, $scope)->charset),
            'COERCIBILITY' => static fn (Expr $value): Expr => Expr::int($value->type->coercibility),
            default => null,
        };
    }

    public static function concat(Expr ...$values): Expr
    {
        $texts = array_map(Convert::text(...), $values);
        $type = Type::textOf(...array_column($texts, 'type'));
        $texts = $type->isBinary() ? array_map(Convert::bytes(...), $texts) : $texts;
        if (array_filter($texts, static fn (Expr $text): bool => !$text->isConstant()) === []) {
            $parts = array_column($texts, 'value');
            return Expr::constant(in_array(null, $parts, true) ? null : implode(array_map('strval', $parts)), $type);
        }
        return new Expr(
            '(' . implode(' || ', array_map(static fn (Expr $text): string => $text->sql(), $texts)) . " || '')",
            $type,
        );
    }

    /** In a SET column, a member's place is the one that it has in the column's definition. */
    private static function findInSet(Expr $member, Expr $list, Scope $scope): Expr
    {
        $function = Registry::get('findInSet');
        $place = self::library($function, [$member, $list], $scope);
        $set = $list->type->declared;
        if ($set === null || $set->name !== 'set' || !$member->isConstant()) {
            return $place;
        }
        $declared = self::library(
            $function,
            [$member, Expr::constant(implode(',', $set->members), $list->type)],
            $scope,
        );
        return new Expr("(min({$place->sql()}, 1) * {$declared->sql()})", Type::int(2));
    }

    /** VALUES(column) and DEFAULT(column). */
    private static function ofColumn(string $name, Node $node, Scope $scope): ?Expr
    {
        if (!in_array($name, ['VALUES', 'VALUE', 'DEFAULT'], true)) {
            return null;
        }
        $argument = $node->arguments[0] ?? throw SqlError::argumentCount($name);
        if ($name !== 'DEFAULT') {
            $field = $scope->inserted?->find($argument->text)[0] ?? null;
            return $scope->inserted === null
                ? Expr::null()
                : $field->expr ?? throw SqlError::unknownColumn($argument->text, 'field list');
        }
        $column = $scope->compile($argument)->column ?? throw SqlError::unknownColumn($argument->text, 'field list');
        return Convert::to($scope->compile($column->defaultNode()), Type::common($column->valueType()));
    }

    private static function collationOf(Expr $value, Scope $scope): Collation
    {
        return $value->type->kind === Kind::Text ? $scope->collationOf($value) : Collation::named('binary');
    }

    private static function unknown(string $name, Scope $scope): SqlError
    {
        return preg_match(self::SPATIAL, $name)
            ? SqlError::unsupported("spatial functions such as $name()")
            : new SqlError(1305, "FUNCTION {$scope->session->databaseName}.$name does not exist");
    }
}
