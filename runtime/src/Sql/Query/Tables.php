<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Metadata\InformationSchema;
use Mayfly\Sql\Schema\Column;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\Schema\View;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\DerivedTable;
use Mayfly\Sql\Syntax\Join;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Syntax\Tokens;
use Mayfly\Sql\Types\Form;
use Mayfly\Sql\Types\Kind;

/** Compiles FROM. */
final class Tables
{
    /**
     * @param Scope $outer that of the query around this one
     * @param list<string> $joinedOn the lower-case names of the columns that a join around it compares
     */
    public static function compile(TableName|DerivedTable|Join $from, Scope $outer, array $joinedOn = []): Relation
    {
        if ($from instanceof Join) {
            return self::join($from, $outer);
        }
        if ($from instanceof DerivedTable) {
            $query = Queries::compile($from->query, $outer);
            $relation = self::derived($query, $from->alias, $from->columns, $outer);
            return $query->isGrouped || $query->distinct !== null ? self::withKeys($relation, $joinedOn) : $relation;
        }
        $name = $from->alias ?? $from->name;
        $common = $from->database === null ? $outer->commonTable($from->name) : null;
        if ($common !== null) {
            return $common($name);
        }
        $compilation = $outer->compilation;
        if ($outer->session->isInformationSchema($from->database)) {
            return self::derived(InformationSchema::query($from->name, $compilation), $name, [], $outer);
        }
        $table = $compilation->catalog->find($from);
        if ($table !== null) {
            return self::stored($table, $name, $compilation);
        }
        $view = $compilation->catalog->views->find($from->name) ?? throw $compilation->catalog->missing($from);
        return self::derived(self::view($view, $compilation), $name, $view->columns, $outer);
    }

    public static function stored(Table $table, string $name, Compilation $compilation): Relation
    {
        $compilation->noteRead($table);
        $alias = $compilation->newAlias();
        $cell = static fn (Column $column): string => "$alias.$column->quotedName";
        $source = Source::ofTable($table, $name, $alias, $compilation->session, $cell);
        return Relation::of("{$table->sqlName()} AS $alias", $name, $source);
    }

    public static function view(View $view, Compilation $compilation): CompiledQuery
    {
        if (in_array($view->name, $compilation->openViews, true)) {
            throw new SqlError(1462, "`{$compilation->session->databaseName}`.`$view->name` contains view recursion");
        }
        $compilation->markForNowOnly();
        $compilation->openViews[] = $view->name;
        // Its stars are places in another text than the statement's.
        $stars = $compilation->stars;
        $query = Queries::compile((new QueryParser(new Tokens($view->definition)))->query(), new Scope($compilation));
        $compilation->stars = $stars;
        array_pop($compilation->openViews);
        return $query;
    }

    /** @param list<string> $columns new names for the query's columns, if any */
    public static function derived(CompiledQuery $query, string $name, array $columns, Scope $outer): Relation
    {
        if ($columns !== [] && count($columns) !== count($query->fields)) {
            throw new SqlError(1353, "View's SELECT and view's field list have different column counts");
        }
        $compilation = $outer->compilation;
        if ($query->isFenced && $query->isSingleRow) {
            $query = self::evaluated($query, $compilation);
        }
        $alias = $compilation->newAlias();
        $fields = $query->fieldsAt($alias, $name, $columns);
        if ($query->isGrouped || $query->distinct !== null || $query->limit !== null) {
            $fields = array_map(self::asMaterialized(...), $fields);
        }
        $keys = array_column($fields, 'key');
        foreach (array_diff_key($keys, array_unique($keys)) as $at => $key) {
            throw new SqlError(1060, "Duplicate column name '{$fields[$at]->name}'");
        }
        // Its variables have their last values before any of its rows is read.
        $sql = $query->isFenced ? "WITH made AS MATERIALIZED ({$query->sql()}) SELECT * FROM made" : $query->sql();
        return Relation::of("($sql) AS $alias", $name, new Source($alias, $fields));
    }

    /** MySQL puts such a query's rows in a temporary table, where a quotient loses the digits that its type hides. */
    private static function asMaterialized(Field $field): Field
    {
        $isWorkedOut = $field->expr->type->kind === Kind::Decimal && $field->expr->type->form === Form::Plain;
        return $isWorkedOut ? new Field($field->name, Convert::rounded($field->expr), $field->table) : $field;
    }

    /**
     * A derived table with the sort key of each text that it is joined on. Without them, each of its rows would be
     * compared with each of the other table's.
     *
     * @param list<string> $joinedOn
     */
    private static function withKeys(Relation $relation, array $joinedOn): Relation
    {
        $name = (string) array_key_first($relation->sources);
        $alias = $relation->sources[$name]->alias;
        [$fields, $keys] = [[], ''];
        foreach ($relation->fields as $at => $field) {
            $expr = $field->expr;
            if ($expr->type->collation !== null && in_array($field->key, $joinedOn, true)) {
                $keys .= ', ' . Keys::text($expr, $expr->type->collation) . " AS k$at";
                $expr = new Expr($expr->sql(), $expr->type, null, $expr->table, $expr->column, "$alias.k$at");
            }
            $fields[] = new Field($field->name, $expr, $field->table);
        }
        $sql = "(SELECT *$keys FROM $relation->sql LIMIT -1 OFFSET 0) AS $alias";
        return $keys === '' ? $relation : Relation::of($sql, $name, new Source($alias, $fields));
    }

    /** MySQL runs a table such as `(SELECT @n := 0)` before all else. */
    private static function evaluated(CompiledQuery $query, Compilation $compilation): CompiledQuery
    {
        $row = $compilation->sqlite->rows($query->sql())[0] ?? null;
        $fields = [];
        foreach ($query->fields as $at => $field) {
            $fields[] = new Field($field->name, Expr::constant($row[$at] ?? null, $field->expr->type));
        }
        return new CompiledQuery($fields, $row === null ? ' WHERE 0' : '');
    }

    private static function join(Join $join, Scope $outer): Relation
    {
        $left = self::compile($join->left, $outer);
        $right = self::compile(
            $join->right,
            $outer,
            array_map('mb_strtolower', [...$join->using, ...$join->on?->columnNames() ?? []]),
        );
        foreach (array_intersect_key($left->sources, $right->sources) as $name => $source) {
            throw new SqlError(1066, "Not unique table/alias: '$name'");
        }
        $both = new Relation('', $left->sources + $right->sources, [...$left->fields, ...$right->fields]);
        $scope = new Scope($outer->compilation, $both, $outer);
        [$scope->clause, $scope->isOfOuterJoin] = ['on clause', $join->kind !== 'INNER'];
        if ($join->on !== null && PlannerHints::joinsWithoutIndex($join->on, $both)) {
            $outer->compilation->joinsWithoutIndex = true;
        }
        $conditions = $join->on === null ? [] : [Conditions::where($join->on, $scope)];

        $names = $join->isNatural
            ? array_intersect(array_column($left->fields, 'key'), array_column($right->fields, 'key'))
            : $join->using;
        [$first, $second] = $join->kind === 'RIGHT' ? [$right, $left] : [$left, $right];
        [$shared, $hidden] = [[], []];
        foreach ($names as $name) {
            [$shared[], $hidden[]] = $pair = [self::joinedOn($name, $first), self::joinedOn($name, $second)];
            $conditions[] = Comparisons::compare('=', $pair[0]->expr, $pair[1]->expr, $scope)->sql();
        }
        $fields = $both->fields;
        if ($names !== []) {
            $isShared = static fn (Field $field): bool => in_array($field, $shared, true);
            $isOther = static fn (Field $field): bool => !$isShared($field) && !in_array($field, $hidden, true);
            $fields = [
                ...array_filter($first->fields, $isShared),
                ...array_filter([...$first->fields, ...$second->fields], $isOther),
            ];
        }
        // SQLite's planner does better with a LEFT JOIN, and before 3.39 has no other.
        $isNested = ($join->kind === 'RIGHT' ? $join->left : $join->right) instanceof Join;
        return new Relation(self::joined($first, $second, $isNested, $join, $conditions), $both->sources, $fields);
    }

    /** @param list<string> $conditions */
    private static function joined(
        Relation $first,
        Relation $second,
        bool $isNested,
        Join $join,
        array $conditions,
    ): string {
        // In `a, b JOIN c ON …` the brackets change nothing, and would keep SQLite from its indexes.
        $needsBrackets = $isNested && ($join->kind !== 'INNER' || $conditions !== []);
        return $first->sql . ($join->kind === 'INNER' ? ' JOIN ' : ' LEFT JOIN ')
            . ($needsBrackets ? "($second->sql)" : $second->sql)
            . ($conditions === [] ? '' : ' ON ' . implode(' AND ', $conditions));
    }

    private static function joinedOn(string $name, Relation $side): Field
    {
        $fields = $side->find($name);
        if (isset($fields[1])) {
            throw new SqlError(1052, "Column '$name' in from clause is ambiguous");
        }
        return $fields[0] ?? throw SqlError::unknownColumn($name, 'from clause');
    }
}
