<?php

declare(strict_types=1);

namespace Mayfly\Sql\Writes;

use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\Convert;
use Mayfly\Sql\Query\Expr;
use Mayfly\Sql\Query\Relation;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Result;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Node;
use Mayfly\Sql\Syntax\Op;
use Mayfly\Sql\Syntax\OperandParser;
use Mayfly\Sql\Syntax\Query;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Syntax\Tokens;
use Mayfly\Sql\Types\Kind;

/** INSERT and REPLACE. */
final class Insert
{
    /** Rows that begin after this many tokens are parsed again when they are written. */
    private const KEPT_TOKENS = 20_000;

    private readonly QueryParser $parser;
    private readonly bool $replaces;
    private readonly bool $ignores;
    private readonly TableName $name;

    /** @var list<string>|null */
    private ?array $columns = null;

    /** @var list<list<Node>|int> a long list would fill the memory, so it has where each row begins */
    private array $rows = [];
    private ?Query $query = null;

    /** MySQL 8's name for the new row, in place of VALUES(). */
    private ?string $rowAlias = null;

    /** @var list<array{Node, Node}> ON DUPLICATE KEY UPDATE */
    private array $updates = [];

    /** The columns of the SELECT that the updates read. */
    private ?Relation $selected = null;

    public function __construct(private readonly Tokens $tokens, private readonly Compilation $compilation)
    {
        $this->parser = new QueryParser($tokens);
        $this->replaces = $tokens->expectAny('INSERT', 'REPLACE') === 'REPLACE';
        $tokens->acceptAny('LOW_PRIORITY', 'DELAYED', 'HIGH_PRIORITY');
        $this->ignores = !$this->replaces && $tokens->accept('IGNORE');
        $tokens->accept('INTO');
        $this->name = $this->parser->tableName();
        $this->parseRows();
        if (!$this->replaces && $tokens->accept('ON', 'DUPLICATE', 'KEY', 'UPDATE')) {
            $this->updates = Assignments::parse($this->parser);
        }
        $tokens->expectEnd();
    }

    public function run(): Result
    {
        $table = $this->compilation->catalog->writable($this->name);
        $writer = new TableWriter($table, $this->compilation, $this->ignores);
        $writer->values->refusesNull = !$this->ignores && count($this->rows) === 1;
        $places = $this->places($table);
        $writer->expectDefaultsBesides($places);
        $rows = $this->query === null
            ? $this->listedRows($writer, $places)
            : $this->selectedRows($this->query, $writer, $places);
        $updates = null;
        $tally = new InsertTally(reportsLastId: $this->query === null || $this->updates === []);
        foreach ($rows as [$given, $selected]) {
            $row = $writer->completed($given);
            $duplicate = $writer->keys->findDuplicate($row);
            if ($duplicate !== null && $this->updates !== []) {
                $updates ??= new Assignments(
                    $this->updates,
                    $writer,
                    $this->name->name,
                    $this->rowAlias,
                    $this->selected,
                );
                $old = $writer->read($duplicate->rowid) ?? [];
                $new = $updates->apply($old, $row, $selected);
                $isChanged = $writer->update($duplicate->rowid, $old, $new, $updates->places);
                $tally->addExisting($isChanged, $writer->idOf($new));
            } else {
                $this->insert($row, $duplicate, $writer, $tally);
            }
            $writer->values->rowNumber++;
        }
        return $tally->result($this->compilation->session);
    }

    /** @param list<int|float|string|null> $row */
    private function insert(array $row, ?Duplicate $duplicate, TableWriter $writer, InsertTally $tally): void
    {
        while ($duplicate !== null && $this->replaces) {
            // MySQL counts once where it can put the row in place of the last duplicate, and finds nothing to change.
            $isSame = $duplicate->isOfLastKey && $writer->read($duplicate->rowid) === $row && !$writer->isReferredTo();
            $writer->delete($duplicate->rowid);
            $tally->affectedRows += (int) !$isSame;
            $duplicate = $writer->keys->findDuplicate($row);
        }
        $id = $writer->insert($row, $duplicate);
        if ($id === null) {
            $tally->addIgnored($writer->idOf($row));
        } else {
            $tally->addNew($id, isGenerated: $writer->idOf($row) === null);
        }
    }

    private function parseRows(): void
    {
        $tokens = $this->tokens;
        $column = fn (): string => (new OperandParser($tokens, $this->parser))->column()->text;
        if ($tokens->peek() === '(' && !$this->parser->isAtQuery(1) && $tokens->peek(1) !== '(') {
            $this->columns = $tokens->bracketed($column, mayBeEmpty: true) ?: null;
        }
        if ($tokens->accept('SET')) {
            $assignments = Assignments::parse($this->parser);
            $this->columns = array_column(array_column($assignments, 0), 'text');
            $this->rows = [array_map(static fn (array $assignment): Node => $assignment[1], $assignments)];
        } elseif ($tokens->acceptAny('VALUES', 'VALUE')) {
            $this->rows = $tokens->listOf(function () use ($tokens): array|int {
                [$start, $row] = [$tokens->position, $this->parseRow()];
                return $start < self::KEPT_TOKENS ? $row : $start;
            });
        } else {
            $this->query = $this->parser->query();
        }
        $this->rowAlias = $this->query === null && $tokens->accept('AS') ? $tokens->name() : null;
    }

    /** @return list<Node> */
    private function parseRow(): array
    {
        return $this->tokens->bracketed($this->parser->expression(...), mayBeEmpty: true);
    }

    /** @return list<int> where each value goes in a row */
    private function places(Table $table): array
    {
        $places = [];
        foreach ($this->columns ?? [] as $name) {
            $place = $table->placeOf($name) ?? throw SqlError::unknownColumn($name, 'field list');
            $places[] = in_array($place, $places, true)
                ? throw new SqlError(1110, "Column '$name' specified twice")
                : $place;
        }
        return $places ?: array_keys($table->columns);
    }

    /**
     * @param list<int> $places
     * @return \Generator<array{array<int, int|float|string|null>, list<mixed>}>
     */
    private function listedRows(TableWriter $writer, array $places): \Generator
    {
        // A value may read those before it in its row.
        $current = new CurrentRow($writer->table, $this->name->name, $this->compilation);
        $scope = new Scope($this->compilation, $current->relation);
        [$rows, $misfit] = [[], null];
        foreach ($this->rows as $number => $nodes) {
            if (is_int($nodes)) {
                $this->tokens->position = $nodes;
                $nodes = $this->parseRow();
            }
            if (count($nodes) !== count($places) && ($nodes !== [] || $this->columns !== null)) {
                throw new SqlError(1136, "Column count doesn't match value count at row " . ($number + 1));
            }
            try {
                $rows[] = self::given($nodes, $places, $writer, $current, $scope);
            } catch (SqlError $misfit) {
                // It waits for its turn, since an earlier row may be a duplicate.
                break;
            }
            $writer->values->rowNumber++;
        }
        $writer->values->rowNumber = 1;
        foreach ($rows as $given) {
            yield [$given, []];
        }
        if ($misfit !== null) {
            throw $misfit;
        }
    }

    /**
     * @param list<Node> $nodes
     * @param list<int> $places
     * @return array<int, int|float|string|null>
     */
    private static function given(
        array $nodes,
        array $places,
        TableWriter $writer,
        CurrentRow $current,
        Scope $scope,
    ): array {
        $given = [];
        foreach ($nodes as $at => $node) {
            if ($node->contains(Op::Column)) {
                $current->values = $writer->withDefaults($given);
            }
            if ($node->op !== Op::Default) {
                $given[$places[$at]] = $writer->stored($places[$at], $scope->evaluate($node));
            }
        }
        return $given;
    }

    /**
     * @param list<int> $places
     * @return \Generator<array{array<int, int|float|string|null>, list<mixed>}>
     */
    private function selectedRows(Query $query, TableWriter $writer, array $places): \Generator
    {
        [$compiled, $this->selected] = SelectedColumns::compile(
            $query,
            array_map(static fn (array $update): Node => $update[1], $this->updates),
            $this->compilation,
        );
        if (count($compiled->fields) - count($this->selected->fields) !== count($places)) {
            throw new SqlError(1136, "Column count doesn't match value count at row 1");
        }
        $readsItself = $this->compilation->reads($writer->table);
        foreach (RowBuffer::of($this->compilation->sqlite->stream($compiled->sql())) as $row) {
            $given = [];
            foreach ($places as $at => $place) {
                $value = Expr::constant($row[$at], $compiled->fields[$at]->expr->type);
                // MySQL then puts the rows in a temporary table first, where a decimal gets its type's digits.
                $isRounded = $readsItself && $value->type->kind === Kind::Decimal;
                $given[$place] = $writer->stored($place, $isRounded ? Convert::rounded($value) : $value);
            }
            yield [$given, array_slice($row, count($places))];
        }
    }
}
