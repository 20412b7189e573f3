<?php

declare(strict_types=1);

namespace Mayfly\Sql\Writes;

use Mayfly\Sql\Query\CommonTables;
use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\CompiledQuery;
use Mayfly\Sql\Query\Field;
use Mayfly\Sql\Query\Queries;
use Mayfly\Sql\Query\Relation;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Query\SelectCompiler;
use Mayfly\Sql\Query\StoredOrder;
use Mayfly\Sql\Query\Tables;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Syntax\Query;
use Mayfly\Sql\Syntax\Select;
use Mayfly\Sql\Syntax\SelectItem;

/** In INSERT … SELECT, ON DUPLICATE KEY UPDATE may read the SELECT's tables. What it reads joins the select list. */
final class SelectedColumns
{
    /**
     * @param list<Node> $updates
     * @return array{CompiledQuery, Relation} the query, and the columns that were added at its end
     */
    public static function compile(Query $query, array $updates, Compilation $compilation): array
    {
        $query = StoredOrder::applied($query, $compilation);
        $select = $query->body;
        $scope = $query->with === [] ? new Scope($compilation) : CommonTables::scopeOf($query, new Scope($compilation));
        if ($updates === [] || !$select instanceof Select || $select->from === null || $select->groupBy !== []) {
            return [Queries::compile($query, new Scope($compilation)), new Relation()];
        }
        $from = Tables::compile($select->from, $scope);
        $added = [];
        foreach (self::columnsIn($updates) as $node) {
            foreach ($from->find($node->text, $node->qualifier) as $field) {
                $added[spl_object_id($field)] = $field;
            }
        }
        $item = static fn (Field $field): SelectItem
            => new SelectItem(new Node(Op::Column, $field->name, [], $field->table), '');
        $items = [...$select->items, ...array_map($item, array_values($added))];
        $wider = new Select(
            $items,
            $select->from,
            $select->where,
            [],
            false,
            $select->having,
            $select->windows,
            $select->isDistinct,
        );
        $compiled = (new SelectCompiler($wider, $scope, $from))->compile($query->order, $query->limit);
        return [$compiled, new Relation('', [], array_values($added))];
    }

    /**
     * @param list<Node> $nodes
     * @return \Generator<Node>
     */
    private static function columnsIn(array $nodes): \Generator
    {
        foreach ($nodes as $node) {
            if ($node->op === Op::Column) {
                yield $node;
            } elseif ($node->op !== Op::Call || !in_array($node->text, ['VALUES', 'VALUE'], true)) {
                yield from self::columnsIn($node->arguments);
            }
        }
    }
}
