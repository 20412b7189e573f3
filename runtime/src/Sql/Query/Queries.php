<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Query;
use Mayfly\Sql\Syntax\Select;
use Mayfly\Sql\Syntax\SetOperation;
use Mayfly\Sql\Types\Type;

/** Compiles a whole query: its WITH, its UNIONs, and the order and limit that apply to them. */
final class Queries
{
    public static function compile(Query $query, Scope $outer): CompiledQuery
    {
        $scope = $query->with === [] ? $outer : CommonTables::scopeOf($query, $outer);
        if ($query->body instanceof Select) {
            return (new SelectCompiler($query->body, $scope))->compile($query->order, $query->limit);
        }
        return self::ordered(self::part($query->body, $scope), $query, $scope);
    }

    public static function part(Select|SetOperation|Query $part, Scope $scope): CompiledQuery
    {
        return match (true) {
            $part instanceof Select => (new SelectCompiler($part, $scope))->compile([], null),
            $part instanceof Query => self::compile($part, $scope),
            default => self::setOperation($part, $scope),
        };
    }

    /**
     * @param list<Type> $types
     * @return string the query, with its columns in these types and compared as MySQL compares them
     */
    public static function converted(CompiledQuery $query, array $types, Scope $scope, string ...$extra): string
    {
        if (count($query->fields) !== count($types)) {
            throw new SqlError(1222, 'The used SELECT statements have a different number of columns');
        }
        $convert = static fn (Expr $expr, Type $type): string => Keys::collated(Convert::to($expr, $type), $scope);
        return $query->sql([...array_map($convert, $query->exprs(), $types), ...array_values($extra)]);
    }

    private static function setOperation(SetOperation $operation, Scope $scope): CompiledQuery
    {
        $operator = $operation->operator;
        // A UNION drops the duplicates of each UNION ALL before it too.
        $joins = $operator === 'UNION' ? ['UNION', 'UNION ALL'] : [$operator];
        $parts = [];
        for ($left = $operation; $left instanceof SetOperation && in_array($left->operator, $joins, true);) {
            array_unshift($parts, $left->right);
            $left = $left->left;
        }
        $compile = static fn (Select|SetOperation|Query $part): CompiledQuery
            => self::part($part, $scope)->open($scope->compilation);
        $queries = array_map($compile, [$left, ...$parts]);

        $alias = $scope->compilation->newAlias();
        [$types, $fields] = [[], []];
        foreach ($queries[0]->fields as $at => $field) {
            $typeOf = static fn (CompiledQuery $query): Type => ($query->fields[$at] ?? $field)->expr->type;
            $type = Type::common(...array_map($typeOf, $queries));
            // MariaDB refuses to unite two collations. Here one of them is used, as in a comparison.
            $types[] = $type->coercibility === Type::MIXED ? Type::text($type->collation, Type::OF_COLUMN) : $type;
            $fields[] = new Field($field->name, new Expr("$alias.c$at", $types[$at]));
        }
        // SQLite 3.40 takes its own temporary index for corrupt if a whole row of it is '', and an equal one ' '.
        $padding = str_starts_with($operator, 'UNION') ? [] : ['2'];
        $selects = array_map(
            static fn (CompiledQuery $query): string => self::converted($query, $types, $scope, ...$padding),
            $queries,
        );
        // SQLite's UNION sorts its rows. DISTINCT leaves them as they come, as MySQL does.
        $body = ' FROM (' . implode($operator === 'UNION' ? ' UNION ALL ' : " $operator ", $selects) . ") AS $alias";
        return new CompiledQuery(
            $fields,
            $body,
            distinct: $operator === 'UNION' ? Keys::distinct($fields, $scope) : null,
        );
    }

    private static function ordered(CompiledQuery $rows, Query $query, Scope $outer): CompiledQuery
    {
        if ($query->order === [] && $query->limit === null) {
            return $rows;
        }
        $rows = $rows->wrapped($outer->compilation);
        $scope = new Scope($outer->compilation, new Relation('', [], $rows->fields), $outer);
        $scope->aliases = $rows->fields;
        return new CompiledQuery($rows->fields, $rows->body, Keys::orderBy($query->order, $scope), $query->limit);
    }
}
