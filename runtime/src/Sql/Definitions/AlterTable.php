<?php

declare(strict_types=1);

namespace Mayfly\Sql\Definitions;

use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Result;
use Mayfly\Sql\Schema\Column;
use Mayfly\Sql\Schema\Table;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Syntax\Tokens;
use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Collation;
use Mayfly\Sql\Types\DataType;

/** Parses ALTER TABLE's actions, and applies them to a draft of the table. */
final class AlterTable
{
    private readonly Tokens $tokens;
    private readonly Table $draft;
    private readonly TableOptions $options;
    private readonly ColumnParser $columns;
    private ?string $newName = null;

    public function __construct(
        private readonly QueryParser $parser,
        private readonly Table $table,
        private readonly Compilation $compilation,
    ) {
        $this->tokens = $parser->tokens;
        $this->draft = $table->draft();
        $this->options = new TableOptions($this->tokens, $this->draft);
        $this->columns = new ColumnParser($parser, $this->draft, $compilation);
    }

    public function run(): Result
    {
        if (!$this->tokens->isAtEnd()) {
            $this->tokens->listOf($this->action(...));
        }
        return $this->finish();
    }

    /** For CREATE INDEX. */
    public function addIndex(?string $kind, string $name, bool $isOptional): Result
    {
        (new ConstraintParser($this->parser, $this->draft))->index($kind, $name, $isOptional);
        return $this->finish();
    }

    /** For DROP INDEX. */
    public function dropIndex(string $name, bool $isOptional): Result
    {
        $this->dropNamed('INDEX', $name, $isOptional);
        return $this->finish();
    }

    private function finish(): Result
    {
        while ($this->options->accept()) {
            continue;
        }
        $this->tokens->expectEnd();
        $changes = new TableChanges($this->compilation);
        $changes->alter($this->table, $this->draft, $this->options->nextId);
        if ($this->newName !== null && $this->newName !== $this->table->name) {
            $changes->rename(new TableName($this->table->name), $this->newName);
        }
        return new Result();
    }

    private function action(): void
    {
        $tokens = $this->tokens;
        if ($this->options->accept()) {
            while ($this->options->accept()) {
                continue;
            }
            return;
        }
        match (
            ($verb = $tokens->expectAny(
                'ADD',
                'CHANGE',
                'MODIFY',
                'DROP',
                'ALTER',
                'RENAME',
                'CONVERT',
                'DISABLE',
                'ENABLE',
                'FORCE',
                'ORDER',
            ))
        ) {
            'ADD' => $this->add(),
            'CHANGE', 'MODIFY' => $this->change($verb === 'CHANGE'),
            'DROP' => $this->drop(),
            'ALTER' => $this->alterColumn(),
            'RENAME' => $this->rename(),
            'CONVERT' => $this->convert(),
            'DISABLE', 'ENABLE' => $tokens->expect('KEYS'),
            'ORDER' => $this->order(),
            default => null,
        };
    }

    private function add(): void
    {
        $tokens = $this->tokens;
        $constraints = new ConstraintParser($this->parser, $this->draft);
        if ($constraints->accept()) {
            return;
        }
        $tokens->accept('COLUMN');
        $isOptional = $tokens->accept('IF', 'NOT', 'EXISTS');
        $addOne = function () use ($isOptional): void {
            $before = clone $this->draft->constraints();
            $column = $this->columns->parse();
            $place = $this->place() ?? count($this->draft->columns);
            if ($isOptional && $this->draft->column($column->name) !== null) {
                $own = $this->draft->constraints();
                [$own->indexes, $own->foreignKeys, $own->checks] = [
                    $before->indexes,
                    $before->foreignKeys,
                    $before->checks,
                ];
            } else {
                array_splice($this->draft->columns, $place, 0, [$column]);
            }
        };
        if ($tokens->peek() === '(') {
            $tokens->bracketed(static fn (): mixed => $constraints->accept() ?: $addOne());
        } else {
            $addOne();
        }
    }

    private function change(bool $renames): void
    {
        $tokens = $this->tokens;
        $tokens->accept('COLUMN');
        $isOptional = $tokens->accept('IF', 'EXISTS');
        $oldName = $renames ? $tokens->name() : null;
        $column = $this->columns->parse();
        $oldPlace = $this->oldPlace($oldName ?? $column->name) ?? $this->draft->placeOf($oldName ?? $column->name);
        if ($oldPlace === null && $isOptional) {
            $this->place();
            return;
        }
        $oldPlace ??= throw SqlError::unknownColumn($oldName ?? $column->name, $this->table->name);
        [$old] = array_splice($this->draft->columns, $oldPlace, 1);
        $column->source = $old->source;
        $column->isOversized = $old->isOversized && $column->type->name === 'bigint' && $column->type->isUnsigned;
        $column->isIdleCounter = $old->isIdleCounter && $column->isAutoIncrement;
        array_splice($this->draft->columns, $this->place() ?? $oldPlace, 0, [$column]);
    }

    private function drop(): void
    {
        $tokens = $this->tokens;
        if ($tokens->accept('PRIMARY', 'KEY')) {
            $this->dropNamed('INDEX', 'PRIMARY', false);
            return;
        }
        $what = $tokens->accept('FOREIGN', 'KEY')
            ? 'FOREIGN KEY'
            : $tokens->acceptAny('INDEX', 'KEY', 'CHECK', 'CONSTRAINT', 'COLUMN') ?? 'COLUMN';
        $isOptional = $tokens->accept('IF', 'EXISTS');
        $name = $tokens->peek() === 'PRIMARY' ? $tokens->word() : $tokens->name();
        $tokens->acceptAny('RESTRICT', 'CASCADE');
        $place = $what === 'COLUMN' ? $this->oldPlace($name) : null;
        if ($place !== null) {
            if (count($this->draft->columns) === 1 && $tokens->isAtEnd()) {
                throw new SqlError(1090, "You can't delete all columns with ALTER TABLE; use DROP TABLE instead");
            }
            array_splice($this->draft->columns, $place, 1);
            return;
        }
        $this->dropNamed($what === 'KEY' ? 'INDEX' : $what, $name, $isOptional);
    }

    /** @param string $what INDEX, FOREIGN KEY, CHECK, or CONSTRAINT for any of them */
    private function dropNamed(string $what, string $name, bool $isOptional): void
    {
        if (!$this->draft->constraints()->remove($what, $name) && !$isOptional) {
            throw new SqlError(1091, "Can't DROP $what `$name`; check that it exists");
        }
    }

    private function alterColumn(): void
    {
        $tokens = $this->tokens;
        if ($tokens->accept('INDEX')) {
            $tokens->name();
            $tokens->expectAny('VISIBLE', 'INVISIBLE');
            return;
        }
        $tokens->accept('COLUMN');
        $column = $this->existing($tokens->name());
        if ($tokens->accept('DROP', 'DEFAULT')) {
            [$column->default, $column->hasDefaultExpression] = [null, false];
        } else {
            $tokens->expect('SET', 'DEFAULT');
            $this->columns->parseDefault($column);
        }
    }

    private function rename(): void
    {
        $tokens = $this->tokens;
        $what = $tokens->acceptAny('COLUMN', 'INDEX', 'KEY');
        if ($what === null) {
            $tokens->acceptAny('TO', 'AS', '=');
            $this->newName = TableChanges::ownName($this->parser->tableName(), $this->compilation->session);
            return;
        }
        $old = $tokens->name();
        $tokens->expect('TO');
        $new = $tokens->name();
        if ($what === 'COLUMN') {
            $this->existing($old)->rename($new);
            return;
        }
        $constraints = $this->draft->constraints();
        $index = $constraints->index($old)
            ?? throw new SqlError(1176, "Key '$old' doesn't exist in table '{$this->table->name}'");
        $constraints->indexes[(int) array_search($index, $constraints->indexes, true)] = $index->with($new);
    }

    private function convert(): void
    {
        $this->tokens->expect('TO');
        while ($this->options->accept()) {
            continue;
        }
        $bytesOf = static fn (string $collation): int => Charset::mostBytes(Collation::named($collation)->charset);
        $larger = ['tinytext' => 'text', 'text' => 'mediumtext', 'mediumtext' => 'longtext'];
        foreach ($this->draft->columns as $column) {
            if ($column->collation !== null) {
                // A TEXT grows, so as to hold as many characters as before.
                $grows = isset($larger[$column->type->name])
                    && $bytesOf($this->draft->collation) > $bytesOf($column->collation);
                $column->type = $grows ? new DataType($larger[$column->type->name]) : $column->type;
                $column->collation = $this->draft->collation;
            }
        }
    }

    /** InnoDB keeps a table that has a primary key in that key's order, whatever is asked. */
    private function order(): void
    {
        if ($this->draft->constraints()->index('PRIMARY') === null) {
            throw SqlError::unsupported('ALTER TABLE … ORDER BY without a primary key');
        }
        $this->tokens->expect('BY');
        do {
            $this->existing($this->tokens->name());
            $this->tokens->acceptAny('ASC', 'DESC');
        } while ($this->tokens->accept(','));
    }

    /** FIRST or AFTER, if either comes next. */
    private function place(): ?int
    {
        if (!$this->tokens->accept('AFTER')) {
            return $this->tokens->accept('FIRST') ? 0 : null;
        }
        $name = $this->tokens->name();
        return ($this->draft->placeOf($name) ?? throw SqlError::unknownColumn($name, $this->table->name)) + 1;
    }

    /** A name in CHANGE or DROP is one from before the statement, so two columns can swap theirs. */
    private function oldPlace(string $name): ?int
    {
        $old = $this->table->column($name);
        $place = $old === null ? false : array_search($old, array_column($this->draft->columns, 'source'), true);
        return $place === false ? null : $place;
    }

    private function existing(string $name): Column
    {
        return $this->draft->columns[$this->oldPlace($name) ?? $this->draft->placeOf($name) ?? -1]
            ?? throw SqlError::unknownColumn($name, $this->table->name);
    }
}
