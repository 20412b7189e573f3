<?php

declare(strict_types=1);

namespace Mayfly\Sql\Query;

use Mayfly\Sql\Session;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Window;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\Type;

/** The names that an expression can see. */
final class Scope
{
    public readonly Session $session;

    /** For error messages, in MySQL's words. */
    public string $clause = 'field list';

    /** @var list<Field> the select list, in the clauses that may refer to it */
    public array $aliases = [];

    /** @var list<Field> the select list so far, which only a subquery in it may refer to */
    public array $earlierItems = [];

    /** @var list<string>|null in HAVING an alias hides any column but these, the SQL of GROUP BY */
    public ?array $grouped = null;

    public bool $isOfOuterJoin = false;
    public bool $allowsAggregates = false;
    public bool $hasGroupBy = false;

    /** @var list<string> the SQL of each aggregate that has been met */
    public array $aggregates = [];

    /** Whether a column of a query around this one has been named. */
    public bool $readsOuter = false;

    /** @var array<string, Window> */
    public array $windows = [];

    /** @var array<string, \Closure(string): Relation> the tables of WITH, each given the name that FROM calls it by */
    public array $commonTables = [];

    /** @var list<string> the SQL of the terms of GROUP BY that are NULL at this level of a ROLLUP */
    public array $rolledUp = [];

    /** Where set, columns and aggregates are worked out by a query inside the one that uses them. */
    public ?InnerQuery $inner = null;

    /** The row that could not be inserted, for VALUES(). */
    public ?Relation $inserted = null;

    public function __construct(
        public readonly Compilation $compilation,
        public readonly Relation $relation = new Relation(),
        private readonly ?Scope $outer = null,
    ) {
        $this->session = $compilation->session;
    }

    public function compile(Node $node): Expr
    {
        $expr = Expressions::compile($node, $this);
        return $this->rolledUp !== [] && in_array($expr->sql(), $this->rolledUp, true)
            ? Expr::constant(null, $expr->type)
            : $expr;
    }

    /**
     * @param list<Node> $nodes
     * @return list<Expr>
     */
    public function compileAll(array $nodes): array
    {
        return array_map($this->compile(...), $nodes);
    }

    /** Works out an expression that reads no row. */
    public function evaluate(Node $node): Expr
    {
        return $this->compilation->evaluate($this->compile($node));
    }

    /** The collation by which these are compared. */
    public function collationOf(Expr ...$exprs): Collation
    {
        return Type::textOf(...array_column($exprs, 'type'))->collation ?? $this->session->collation;
    }

    public function column(Node $node): Expr
    {
        for ($scope = $this; $scope !== null; $scope = $scope->outer) {
            $expr = $scope->find($node->text, $node->qualifier);
            if ($scope !== $this && $node->qualifier === null) {
                $expr ??= self::named($node->text, $scope->earlierItems);
            }
            if ($expr !== null && $scope !== $this && $scope->hasAggregateIn($expr)) {
                throw new SqlError(1247, "Reference '$node->text' not supported (reference to group function)");
            }
            if ($expr !== null) {
                $this->readsOuter = $this->readsOuter || $scope !== $this;
                return $expr;
            }
        }
        throw SqlError::unknownColumn(ltrim("$node->qualifier.$node->text", '.'), $this->clause);
    }

    public function alias(string $name): ?Expr
    {
        return self::named($name, $this->aliases);
    }

    /** One that the statement names may have been worked out of the expression, as from `0 AND COUNT(*)`. */
    public function hasAggregateIn(Expr $expr): bool
    {
        $isWithin = static fn (string $sql): bool => str_contains($expr->sql(), $sql);
        return array_filter($this->aggregates, $isWithin) !== [];
    }

    /** The query whose rows an aggregate is of: the nearest that has one of its columns. */
    public function ownerOf(Node $aggregate): self
    {
        for ($scope = $this; $scope !== null; $scope = $scope->outer) {
            foreach ($aggregate->columns() as $column) {
                if ($scope->relation->find($column->text, $column->qualifier) !== []) {
                    $this->readsOuter = $this->readsOuter || $scope !== $this;
                    return $scope;
                }
            }
        }
        return $this;
    }

    /** @return (\Closure(string): Relation)|null */
    public function commonTable(string $name): ?\Closure
    {
        return $this->commonTables[strtolower($name)] ?? $this->outer?->commonTable($name);
    }

    /** The scope of an aggregate's arguments, which are read row by row. */
    public function ofRows(): self
    {
        $scope = clone $this;
        [$scope->grouped, $scope->rolledUp, $scope->inner, $scope->allowsAggregates] = [null, [], null, false];
        return $scope;
    }

    /** @param list<Field> $fields */
    private static function named(string $name, array $fields): ?Expr
    {
        $key = mb_strtolower($name, 'UTF-8');
        foreach ($fields as $field) {
            if ($field->key === $key) {
                return $field->expr;
            }
        }
        return null;
    }

    private function find(string $name, ?string $table): ?Expr
    {
        $fields = $this->relation->find($name, $table);
        $alias = $table === null ? $this->alias($name) : null;
        $isGrouped = fn (Field $field): bool => in_array($field->expr->sql(), $this->grouped ?? [], true);
        if ($this->grouped !== null && count($grouped = array_filter($fields, $isGrouped)) === 1) {
            $fields = array_values($grouped);
        } elseif ($alias !== null && ($this->grouped !== null || count($fields) !== 1)) {
            return $alias;
        }
        if (isset($fields[1])) {
            throw new SqlError(1052, "Column '$name' in $this->clause is ambiguous");
        }
        return $fields === [] ? null : $this->inner?->add($fields[0]->expr) ?? $fields[0]->expr;
    }
}
