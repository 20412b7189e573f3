<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Syntax\Limit;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Syntax\Ordering;
use Mayfly\Sql\Syntax\Query;
use Mayfly\Sql\Syntax\Select;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Types\Family;

/**
 * InnoDB keeps rows in the order of their primary key, and plugins that give no ORDER BY rely on it. SQLite keeps them
 * as they were inserted, which is the same only for an AUTO_INCREMENT id.
 */
final class StoredOrder
{
    /** A statement's own query, with that order if it only lists the rows of one table. */
    public static function applied(Query $query, Compilation $compilation): Query
    {
        $select = $query->body;
        $listsRows = $select instanceof Select && $select->groupBy === [] && !$select->isDistinct;
        if (!$listsRows || !$select->from instanceof TableName || $query->order !== [] || $query->with !== []) {
            return $query;
        }
        return new Query($select, self::of($select->from, $query->limit, $compilation), $query->limit);
    }

    /** @return list<Ordering> */
    public static function of(TableName $name, ?Limit $limit, Compilation $compilation): array
    {
        $table = $compilation->catalog->find($name);
        if ($table === null || $table->counterPlace() !== null || $table->engine !== 'InnoDB') {
            return [];
        }
        $order = [];
        foreach ($table->constraints()->index('PRIMARY')->parts ?? [] as $part) {
            // No index has a collation's order, so the first few rows would cost a reading of them all.
            if ($limit !== null && $table->column($part->column)?->type->family !== Family::Integer) {
                return [];
            }
            $column = new Node(Op::Column, $part->column, [], $name->alias ?? $name->name);
            $order[] = new Ordering($column, $part->isDescending);
        }
        return $order;
    }
}
