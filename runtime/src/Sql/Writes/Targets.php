<?php

declare(strict_types=1);

namespace Mayfly\Sql\Writes;

use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\CompiledQuery;
use Mayfly\Sql\Query\Conditions;
use Mayfly\Sql\Query\Keys;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Query\Source;
use Mayfly\Sql\Query\StoredOrder;
use Mayfly\Sql\Query\Tables;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\DerivedTable;
use Mayfly\Sql\Syntax\Join;
use Mayfly\Sql\Syntax\Limit;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Ordering;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\TableName;

/** The rows that an UPDATE or a DELETE picks: its tables, WHERE, ORDER BY and LIMIT. */
final class Targets
{
    private readonly ?Node $where;

    /** @var list<Ordering> */
    private readonly array $order;
    private readonly ?Limit $limit;

    /** Parses from WHERE to the statement's end. */
    public function __construct(private readonly TableName|DerivedTable|Join $from, QueryParser $parser)
    {
        [$this->where, $this->order, $this->limit] = [$parser->where(), $parser->order(), $parser->limit()];
        $parser->tokens->expectEnd();
    }

    public function scope(Compilation $compilation): Scope
    {
        if ($this->from instanceof TableName) {
            $compilation->catalog->writable($this->from);
        }
        return new Scope($compilation, Tables::compile($this->from, new Scope($compilation)));
    }

    /** @param list<string> $columns */
    public function sql(array $columns, Scope $scope): string
    {
        $where = $this->where === null ? '' : ' WHERE ' . Conditions::where($this->where, $scope);
        $isAsStored = $this->order === [] && $this->from instanceof TableName;
        $terms = $isAsStored ? StoredOrder::of($this->from, $this->limit, $scope->compilation) : $this->order;
        $order = Keys::orderBy($terms, $scope);
        return (new CompiledQuery([], " FROM {$scope->relation->sql}$where", $order, $this->limit))->sql($columns);
    }

    /** @param string $verb for the error */
    public static function tableOf(Source $source, string $name, string $verb): Table
    {
        return $source->table ?? throw new SqlError(1288, "The target table $name of the $verb is not updatable");
    }
}
