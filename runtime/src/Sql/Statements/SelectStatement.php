<?php

declare(strict_types=1);

namespace Mayfly\Sql\Statements;

use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\CompiledQuery;
use Mayfly\Sql\Query\Expr;
use Mayfly\Sql\Query\Field;
use Mayfly\Sql\Query\Queries;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Query\StoredOrder;
use Mayfly\Sql\Query\Variables;
use Mayfly\Sql\Result;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Query;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Transactions;

final class SelectStatement
{
    public function __construct(private readonly string $sql, private readonly Compilation $compilation)
    {
    }

    public function run(Transactions $transactions, ?PlanCache $plans): Result
    {
        // A statement that locks its rows may have to begin a transaction first.
        if (!$this->compilation->session->variables->get('autocommit') && $this->parse()[0]->locksRows) {
            $transactions->join();
        }
        return $transactions->read(fn (): Result => $this->select($plans));
    }

    private function select(?PlanCache $plans): Result
    {
        [$session, $sqlite] = [$this->compilation->session, $this->compilation->sqlite];
        $schema = $plans === null ? null : $this->compilation->catalog->sharedVersion();
        $key = $schema === null ? null : "$schema {$session->settings()} $this->sql";
        $known = $key === null ? null : $plans?->find($key);
        if ($known?->holds($sqlite)) {
            $describe = fn (): array => Queries::compile($this->parse()[1], new Scope($this->compilation))->fields;
            return Result::ofPlain($known->names, $known->run($sqlite, $session), $describe);
        }

        [$parser, $query] = $this->parse();
        $compiled = Queries::compile(StoredOrder::applied($query, $this->compilation), new Scope($this->compilation));
        $names = array_map(static fn (Field $field): string => $field->name, $compiled->fields);
        $counted = $parser->countsFoundRows ? $compiled->unordered() : null;
        $plan = new Plan(
            $compiled->sql(),
            $names,
            $compiled->limit,
            $counted,
            $this->compilation->spellings->probes(),
            $this->compilation->tablesRead(),
        );
        $rows = $plan->run($sqlite, $session);
        if ($parser->into !== []) {
            return $this->assign($parser->into, $compiled, $rows);
        }
        if ($key !== null && $this->compilation->isRepeatable() && Result::typesToFormat($compiled->fields) === []) {
            $plans?->keep($key, $plan);
        }
        return Result::of($compiled->fields, $rows);
    }

    /** @return array{QueryParser, Query} */
    private function parse(): array
    {
        $parser = new QueryParser($this->compilation->session->tokensOf($this->sql));
        $query = $parser->query();
        $parser->tokens->expectEnd();
        return [$parser, $query];
    }

    /**
     * @param list<string> $variables
     * @param list<list<mixed>> $rows
     */
    private function assign(array $variables, CompiledQuery $query, array $rows): Result
    {
        if (count($variables) !== count($query->fields)) {
            throw new SqlError(1222, 'The used SELECT statements have a different number of columns');
        }
        if (count($rows) > 1) {
            throw new SqlError(1172, 'Result consisted of more than one row');
        }
        foreach ($rows[0] ?? [] as $at => $value) {
            $constant = Expr::constant($value, $query->fields[$at]->expr->type);
            $this->compilation->session->userVariables[$variables[$at]] = Variables::storable($constant);
        }
        return new Result(affectedRows: count($rows));
    }
}
