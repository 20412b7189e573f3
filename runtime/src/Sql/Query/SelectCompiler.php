<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Limit;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Syntax\Ordering;
use Mayfly\Sql\Syntax\Select;
use Mayfly\Sql\Syntax\SelectItem;
use Mayfly\Sql\Types\Kind;
use Mayfly\Sql\Types\Type;

/** Compiles one SELECT. */
final class SelectCompiler
{
    private readonly Scope $scope;

    public function __construct(private readonly Select $select, Scope $outer, ?Relation $from = null)
    {
        $from ??= $select->from === null ? new Relation() : Tables::compile($select->from, $outer);
        $this->scope = new Scope($outer->compilation, $from, $outer);
        $this->scope->windows = $select->windows;
    }

    /** @param list<Ordering> $order */
    public function compile(array $order, ?Limit $limit): CompiledQuery
    {
        $where = $this->select->where === null ? null : Conditions::where($this->select->where, $this->scope);
        $this->scope->hasGroupBy = $this->select->groupBy !== [];
        if ($this->select->hasRollup) {
            return $this->rollup($where, $order, $limit);
        }
        if ($this->scope->compilation->assignsVariables && $this->assigning() !== []) {
            return $this->inSteps($where, $order, $limit);
        }
        $fields = $this->fields();
        $listsAggregate = array_filter(array_column($fields, 'expr'), $this->scope->hasAggregateIn(...)) !== [];
        $groups = $this->groups();
        $having = $this->having($groups);
        $orderBy = Keys::orderBy($order ?: $this->groupOrder($groups), $this->scope, $limit);
        $isGrouped = $groups !== [] || $this->scope->aggregates !== [];
        $isOneGroup = $isGrouped && $groups === [];
        if ($this->scope->readsOuter && $order !== [] && !$isOneGroup && !$this->select->isDistinct) {
            return $this->sortedFromOutside($fields, $this->body($where, $groups, $having), $order, $limit);
        }
        return new CompiledQuery(
            $isOneGroup && !$listsAggregate ? $this->asAggregates($fields) : $fields,
            $this->body($where, $groups, $having),
            $isOneGroup ? '' : $orderBy,
            $limit,
            $this->select->isDistinct ? Keys::distinct($fields, $this->scope) : null,
            $isGrouped,
            $isOneGroup || $this->select->from === null || $limit?->count === 1,
        );
    }

    /**
     * SQLite's ORDER BY cannot see an outer query's columns. So the keys join the select list, and a query around
     * sorts.
     *
     * @param list<Field> $fields
     * @param list<Ordering> $order
     */
    private function sortedFromOutside(array $fields, string $body, array $order, ?Limit $limit): CompiledQuery
    {
        $alias = $this->scope->compilation->newAlias();
        [$keys, $terms] = [[], []];
        foreach ($order as $term) {
            $key = Keys::orderBy([new Ordering($term->node)], $this->scope);
            $terms[] = "$alias.c" . count([...$fields, ...$keys]) . ($term->isDescending ? ' DESC' : '');
            $keys[] = new Field('', new Expr($key ?: 'NULL', Type::text()));
        }
        $rows = new CompiledQuery([...$fields, ...$keys], $body);
        $outer = array_slice($rows->fieldsAt($alias), 0, count($fields));
        $from = " FROM ({$rows->sql()}) AS $alias";
        return new CompiledQuery($outer, $from, implode(', ', $terms), $limit, isSingleRow: $limit?->count === 1);
    }

    /** @return list<Field> */
    private function fields(): array
    {
        $scope = $this->scope;
        [$scope->clause, $scope->allowsAggregates, $scope->aliases, $scope->grouped] = ['field list', true, [], null];
        $fields = [];
        foreach ($this->select->items as $item) {
            if ($item->node !== null) {
                $scope->earlierItems = $fields;
                $fields[] = new Field($item->name, $scope->compile($item->node), $item->node->qualifier ?? '');
                continue;
            }
            $columns = $this->star($item->name);
            if ($item->span !== null) {
                $scope->compilation->stars[$item->span[0]] = [$item->span[1], $columns];
            }
            foreach ($columns as $field) {
                $fields[] = $scope->inner === null ? $field : new Field($field->name, $scope->inner->add($field->expr));
            }
        }
        $scope->earlierItems = [];
        return $scope->aliases = $fields;
    }

    /** @return list<Field> */
    private function star(string $table): array
    {
        $relation = $this->scope->relation;
        if ($table === '') {
            return $relation->fields ?: throw new SqlError(1096, 'No tables used');
        }
        return $relation->sources[strtolower($table)]->fields ?? throw new SqlError(1051, "Unknown table '$table'");
    }

    /** @return list<Expr> */
    private function groups(): array
    {
        $scope = $this->scope;
        [$scope->clause, $scope->allowsAggregates] = ['group statement', false];
        $groups = [];
        foreach ($this->select->groupBy as $term) {
            $groups[] = Keys::atPosition($term->node, $scope) ?? $scope->compile($term->node);
        }
        $scope->allowsAggregates = true;
        return $groups;
    }

    /**
     * @param list<Expr> $groups
     * @return list<Ordering> the order that GROUP BY gives, where SQLite's own might differ
     */
    private function groupOrder(array $groups): array
    {
        $isAsSorted =
            count($groups) === 1 && $groups[0]->type->kind !== Kind::Text && !$this->select->groupBy[0]->isDescending;
        return $isAsSorted ? [] : $this->select->groupBy;
    }

    /** @param list<Expr> $groups */
    private function having(array $groups): ?string
    {
        if ($this->select->having === null) {
            return null;
        }
        $scope = $this->scope;
        $scope->clause = 'having clause';
        $scope->grouped = array_map(static fn (Expr $group): string => $group->sql(), $groups);
        $having = Convert::truth($scope->compile($this->select->having));
        $scope->grouped = null;
        return $having;
    }

    /** @param list<Expr> $groups */
    private function body(?string $where, array $groups, ?string $having): string
    {
        // With no groups, HAVING is only a WHERE that can see the select list.
        if ($groups === [] && $this->scope->aggregates === []) {
            [$where, $having] = [implode(' AND ', array_filter([$where, $having], 'is_string')), null];
        }
        // An ungrouped column is of the group's first row. SQLite takes the row that its last min() or max() chose.
        $mayHaveUngrouped = $groups !== [] || count($this->select->items) > 1;
        if ($mayHaveUngrouped && preg_grep('/\b(MIN|MAX)\(/', $this->scope->aggregates)) {
            $having = ($having ?? '1') . ' AND min(0) IS NOT 1';
        }
        // SQLite would take a constant for a column's number.
        $key = fn (Expr $group): string => match (true) {
            $group->isConstant() => 'NULL',
            $this->scope->compilation->spellings->isPlain($group) => $group->sql(),
            default => Keys::sort($group, $this->scope),
        };
        return ($this->scope->relation->sql === '' ? '' : " FROM {$this->scope->relation->sql}")
            . ($where === null || $where === '' ? '' : " WHERE $where")
            . ($groups === [] ? '' : ' GROUP BY ' . implode(', ', array_map($key, $groups)))
            . ($having === null ? '' : " HAVING $having");
    }

    /**
     * SQLite sees one group only if the select list has an aggregate. MySQL's may be in HAVING or ORDER BY.
     *
     * @param list<Field> $fields
     * @return list<Field>
     */
    private function asAggregates(array $fields): array
    {
        $first = $fields[0]->expr;
        $fields[0] = new Field($fields[0]->name, $first->at("CASE WHEN count(*) >= 0 THEN {$first->sql()} END"));
        return $fields;
    }

    /** @return list<string> the lower-case names of the items that assign to a variable */
    private function assigning(): array
    {
        $assigns = static fn (SelectItem $item): bool => (bool) $item->node?->contains(Op::Assignment);
        return array_values(
            array_map('mb_strtolower', array_column(array_filter($this->select->items, $assigns), 'name')),
        );
    }

    /**
     * Variables must be assigned once for each row, in the rows' order. SQLite works a select list out before it sorts,
     * and again for each use of an alias. So one query sorts, one around it assigns, and a third reads the results.
     *
     * @param list<Ordering> $order
     */
    private function inSteps(?string $where, array $order, ?Limit $limit): CompiledQuery
    {
        $scope = $this->scope;
        $compilation = $scope->compilation;
        $isByResult = fn (Ordering $term): bool => $term->node->op === Op::Column && $term->node->qualifier === null
            && in_array(mb_strtolower($term->node->text), $this->assigning(), true);
        $sortsResults = array_filter($order, $isByResult) !== [];

        $this->fields();
        $groups = $this->groups();
        $isGrouped = $groups !== [] || $scope->aggregates !== [];
        $body = $this->body($where, $groups, $isGrouped ? $this->having($groups) : null);
        $orderBy = $sortsResults ? '' : Keys::orderBy($order, $scope);
        $filtersResults = $sortsResults || $this->select->isDistinct || (!$isGrouped && $this->select->having !== null);

        $scope->inner = $inner = new InnerQuery($compilation->newAlias());
        $fields = $this->fields();
        $rows = new CompiledQuery([], $body, $orderBy, $filtersResults ? null : $limit, isFenced: true);
        $sorted = " FROM ({$rows->sql($inner->columns())}) AS $inner->alias";
        $results = new CompiledQuery($fields, $sorted, isSingleRow: $this->select->from === null, isFenced: true);
        if (!$filtersResults) {
            return $results;
        }
        $select = new Select(
            [new SelectItem(null, '')],
            having: $isGrouped ? null : $this->select->having,
            isDistinct: $this->select->isDistinct,
        );
        return (new self($select, $scope, Tables::derived($results, '', [], $scope)))->compile(
            $sortsResults ? $order : [],
            $limit,
        );
    }

    /**
     * The groups, and a total after each, as a UNION ALL of one query for each level.
     *
     * @param list<Ordering> $order
     */
    private function rollup(?string $where, array $order, ?Limit $limit): CompiledQuery
    {
        if ($order !== [] || $this->select->isDistinct) {
            throw new SqlError(1221, 'Incorrect usage of CUBE/ROLLUP and ORDER BY');
        }
        $scope = $this->scope;
        $shape = new CompiledQuery($this->fields(), '');
        $groups = $this->groups();
        $scope->aggregates[] = 'count(*)';
        [$levels, $sort] = [[], []];
        for ($kept = count($groups); $kept >= 0; $kept--) {
            $scope->rolledUp = array_map(static fn (Expr $group): string => $group->sql(), array_slice($groups, $kept));
            $level = new CompiledQuery($this->fields(), '');
            $columns = array_map(static fn (Expr $expr): string => $expr->sql(), $level->exprs());
            foreach ($groups as $at => $group) {
                array_push($columns, ...($at < $kept ? ['0', Keys::sort($group, $scope)] : ['1', 'NULL']));
            }
            // With no rows, there is no total either.
            $having = 'count(*) > 0 AND ' . ($this->having($groups) ?? '1');
            $levels[] =
                $level->sql([...$columns, 'count(*)']) . $this->body($where, array_slice($groups, 0, $kept), $having);
        }
        $alias = $scope->compilation->newAlias();
        foreach ($this->select->groupBy as $at => $term) {
            $flag = count($shape->fields) + 2 * $at;
            array_push($sort, "$alias.c$flag", "$alias.c" . ($flag + 1) . ($term->isDescending ? ' DESC' : ''));
        }
        $body = ' FROM (' . implode(' UNION ALL ', $levels) . ") AS $alias";
        return new CompiledQuery($shape->fieldsAt($alias), $body, implode(', ', $sort), $limit);
    }
}
