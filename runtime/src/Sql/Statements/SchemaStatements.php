<?php

declare(strict_types=1);

namespace Mayfly\Sql\Statements;

use Mayfly\Sql\Definitions\AlterTable;
use Mayfly\Sql\Definitions\CreateTable;
use Mayfly\Sql\Definitions\TableChanges;
use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\Field;
use Mayfly\Sql\Query\Queries;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Query\Tables;
use Mayfly\Sql\Result;
use Mayfly\Sql\Schema\Catalog;
use Mayfly\Sql\Schema\View;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\OperandParser;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\Quoting;
use Mayfly\Sql\Syntax\TableName;
use Mayfly\Sql\Syntax\Token;
use Mayfly\Sql\Syntax\Tokens;
use Mayfly\Sql\Transactions;

/** CREATE, ALTER, DROP, RENAME and TRUNCATE. Each is done whole or not at all. */
final class SchemaStatements
{
    private const UNSUPPORTED = [
        'TRIGGER' => 'triggers', 'PROCEDURE' => 'stored routines', 'FUNCTION' => 'stored routines', 'EVENT' => 'events',
        'DATABASE' => 'changes to databases', 'SCHEMA' => 'changes to databases', 'USER' => 'users and grants',
        'SEQUENCE' => 'sequences',
    ];

    private readonly QueryParser $parser;
    private readonly Catalog $catalog;

    public function __construct(
        private readonly Tokens $tokens,
        private readonly Compilation $compilation,
        private readonly Transactions $transactions,
    ) {
        $this->parser = new QueryParser($tokens);
        $this->catalog = $compilation->catalog;
    }

    public function run(): Result
    {
        $tokens = $this->tokens;
        $verb = strtoupper($tokens->next());
        $replaces = $verb === 'CREATE' && $tokens->accept('OR', 'REPLACE');
        $this->skipViewOptions();
        $tokens->accept('ONLINE');
        $isTemporary = $tokens->accept('TEMPORARY');
        $kind = $tokens->acceptAny('UNIQUE', 'FULLTEXT', 'SPATIAL');
        $object = $tokens->acceptAny('TABLE', 'TABLES', 'INDEX', 'VIEW', ...array_keys(self::UNSUPPORTED))
            ?? ($verb === 'TRUNCATE' ? 'TABLE' : throw $tokens->error());
        if (isset(self::UNSUPPORTED[$object])) {
            return $this->unsupported($verb, $object);
        }
        $statement = match ("$verb " . rtrim($object, 'S')) {
            'CREATE TABLE' => fn (): Result
                => (new CreateTable($this->parser, $this->compilation))->run($isTemporary, $replaces),
            'ALTER TABLE' => $this->alterTable(...),
            'DROP TABLE' => fn (): Result => $this->dropTables($isTemporary),
            'RENAME TABLE' => $this->rename(...),
            'TRUNCATE TABLE' => $this->truncate(...),
            'CREATE INDEX' => fn (): Result => $this->createIndex($kind),
            'DROP INDEX' => $this->dropIndex(...),
            'CREATE VIEW', 'ALTER VIEW' => fn (): Result => $this->createView($replaces || $verb === 'ALTER'),
            'DROP VIEW' => $this->dropViews(...),
            default => throw $tokens->error(),
        };
        $undo = $this->catalog->checkpoint();
        try {
            return $isTemporary ? $this->transactions->write($statement) : $this->transactions->define($statement);
        } catch (\Throwable $error) {
            $undo();
            throw $error;
        }
    }

    /** It passes only a statement that has nothing to do. */
    private function unsupported(string $verb, string $object): Result
    {
        $tokens = $this->tokens;
        $isCreated = $verb === 'CREATE' && $object === 'DATABASE' && $tokens->accept('IF', 'NOT', 'EXISTS');
        if ($isCreated && $tokens->name() === $this->compilation->session->databaseName) {
            return new Result();
        }
        $isAbsent = $verb === 'DROP' && in_array($object, ['TRIGGER', 'PROCEDURE', 'FUNCTION', 'EVENT'], true);
        return $isAbsent && $tokens->accept('IF', 'EXISTS')
            ? new Result()
            : throw SqlError::unsupported(self::UNSUPPORTED[$object]);
    }

    private function skipViewOptions(): void
    {
        $tokens = $this->tokens;
        while (
            $tokens->accept('ALGORITHM', '=') || $tokens->accept('SQL', 'SECURITY') || $tokens->accept('DEFINER', '=')
        ) {
            $tokens->next();
            $tokens->accept('(', ')');
            if ($tokens->kind() === Token::Variable) {
                (new OperandParser($tokens, $this->parser))->variableName();
            }
        }
    }

    private function alterTable(): Result
    {
        $isOptional = $this->tokens->accept('IF', 'EXISTS');
        $start = $this->tokens->position;
        if ($isOptional && $this->catalog->find($this->parser->tableName()) === null) {
            return new Result();
        }
        $this->tokens->position = $start;
        return $this->alteration()->run();
    }

    private function alteration(): AlterTable
    {
        return new AlterTable($this->parser, $this->catalog->writable($this->parser->tableName()), $this->compilation);
    }

    private function createIndex(?string $kind): Result
    {
        $isOptional = $this->tokens->accept('IF', 'NOT', 'EXISTS');
        $name = $this->tokens->name();
        if ($this->tokens->accept('USING')) {
            $this->tokens->expectAny('BTREE', 'HASH');
        }
        $this->tokens->expect('ON');
        return $this->alteration()->addIndex($kind, $name, $isOptional);
    }

    private function dropIndex(): Result
    {
        $isOptional = $this->tokens->accept('IF', 'EXISTS');
        $name = $this->tokens->word();
        $this->tokens->expect('ON');
        return $this->alteration()->dropIndex($name, $isOptional);
    }

    private function dropTables(bool $onlyTemporary): Result
    {
        [$isOptional, $names] = $this->namesToDrop();
        $changes = new TableChanges($this->compilation);
        foreach ($names as $name) {
            $table = $this->catalog->find($name);
            if ($table !== null && ($table->isTemporary || !$onlyTemporary)) {
                $changes->drop($table, array_column($names, 'name'));
            } elseif (!$isOptional) {
                throw new SqlError(1051, "Unknown table '{$this->compilation->session->databaseName}.$name->name'");
            }
        }
        return new Result();
    }

    private function dropViews(): Result
    {
        [$isOptional, $names] = $this->namesToDrop();
        foreach ($names as $name) {
            $view = $this->catalog->views->find(TableChanges::ownName($name, $this->compilation->session));
            if ($view !== null) {
                $this->catalog->views->remove($view);
            } elseif (!$isOptional) {
                throw new SqlError(4092, "Unknown VIEW: '{$this->compilation->session->databaseName}.$name->name'");
            }
        }
        return new Result();
    }

    /** @return array{bool, list<TableName>} whether IF EXISTS was given, and the names */
    private function namesToDrop(): array
    {
        $isOptional = $this->tokens->accept('IF', 'EXISTS');
        $names = $this->tokens->listOf($this->parser->tableName(...));
        $this->tokens->acceptAny('RESTRICT', 'CASCADE');
        $this->tokens->expectEnd();
        return [$isOptional, $names];
    }

    private function rename(): Result
    {
        do {
            $from = $this->parser->tableName();
            $this->tokens->expect('TO');
            $to = TableChanges::ownName($this->parser->tableName(), $this->compilation->session);
            (new TableChanges($this->compilation))->rename($from, $to);
        } while ($this->tokens->accept(','));
        $this->tokens->expectEnd();
        return new Result();
    }

    private function truncate(): Result
    {
        $table = $this->catalog->writable($this->parser->tableName());
        $this->tokens->expectEnd();
        (new TableChanges($this->compilation))->truncate($table);
        return new Result();
    }

    /** A view keeps the columns that it was made with, though its tables gain others. */
    private function withoutStars(string $select): string
    {
        $query = (new QueryParser(new Tokens($select)))->query();
        Queries::compile($query, new Scope($this->compilation));
        $stars = $this->compilation->stars;
        krsort($stars);
        $name = static fn (Field $field): string => Quoting::name($field->table) . '.' . Quoting::name($field->name);
        foreach ($stars as $offset => [$length, $fields]) {
            $columns = implode(', ', array_map($name, $fields));
            $select = substr($select, 0, $offset) . " $columns " . substr($select, $offset + $length);
        }
        return $select;
    }

    private function createView(bool $replaces): Result
    {
        $tokens = $this->tokens;
        $isOptional = $tokens->accept('IF', 'NOT', 'EXISTS');
        $name = TableChanges::ownName($this->parser->tableName(), $this->compilation->session);
        $columns = $tokens->peek() === '(' ? $tokens->bracketed($tokens->name(...)) : [];
        $tokens->expect('AS');
        $start = $tokens->position;
        $this->parser->query();
        $view = new View($name, $this->withoutStars($tokens->definitionFrom($start)), $columns);
        // Nothing is written through a view, so there is nothing for this to check.
        if ($tokens->accept('WITH')) {
            $tokens->acceptAny('CASCADED', 'LOCAL');
            $tokens->expect('CHECK', 'OPTION');
        }
        $tokens->expectEnd();
        if ($this->catalog->stored($name) !== null || (!$replaces && $this->catalog->views->find($name) !== null)) {
            return $isOptional ? new Result() : throw new SqlError(1050, "Table '$name' already exists");
        }
        $this->catalog->views->save($view);
        Tables::compile(new TableName($name), new Scope($this->compilation));
        return new Result();
    }
}
