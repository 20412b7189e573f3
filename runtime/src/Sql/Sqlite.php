<?php

declare(strict_types=1);

namespace Mayfly\Sql;

use Mayfly\Sql\Functions\Registry;

/** The connection to SQLite. It hides the places where PDO would change a value or lose an error. */
final class Sqlite
{
    public const VOLATILE_CALLBACK = 'mayflyVolatileCallback';

    private const KEPT_STATEMENTS = 100;

    /** @var array<string, \PDOStatement> */
    private array $statements = [];

    /** @var array<string, true> the functions and collations that SQLite has been told of */
    private array $registered = [];

    /** @var list<\Closure> those of the statement that is running */
    private array $callbacks = [];

    /** How many are under way: a function that SQLite calls during one may make another. */
    private int $fetches = 0;

    public function __construct(public readonly \PDO $pdo, private readonly Session $session)
    {
        $call = fn (int $number, mixed $argument): mixed => $this->callbacks[$number]($argument);
        $pdo->sqliteCreateFunction('mayflyCallback', $call, 2, \PDO::SQLITE_DETERMINISTIC);
        $pdo->sqliteCreateFunction(self::VOLATILE_CALLBACK, $call, 2);
    }

    public static function literal(int|float|string|null $value, bool $isBlob = false): string
    {
        return match (true) {
            $value === null => 'NULL',
            is_int($value) => $value < 0 ? "($value)" : "$value",
            is_float($value) => abs($value) < 1e15 && floor($value) === $value
                ? sprintf('(%.1F)', $value)
                : sprintf("%sreal('%.17h')", Registry::PREFIX, $value),
            $isBlob => "x'" . bin2hex($value) . "'",
            str_contains($value, "\0") => "CAST(x'" . bin2hex($value) . "' AS TEXT)",
            default => "'" . str_replace("'", "''", $value) . "'",
        };
    }

    /** A parameter for a value of a column of that storage. */
    public static function parameter(string $storage): string
    {
        return ['REAL' => Registry::PREFIX . 'real(?)', 'BLOB' => 'CAST(? AS BLOB)'][$storage] ?? '?';
    }

    /**
     * SQL that calls the closure with that argument, until the MySQL statement ends. An integer must pass as text.
     *
     * @param bool $isVolatile whether it acts, or may give another result for the same argument within one query
     */
    public function callback(string $argument, \Closure $callback, bool $isVolatile = false): string
    {
        $number = count($this->callbacks);
        $this->callbacks[] = $callback;
        return ($isVolatile ? self::VOLATILE_CALLBACK : 'mayflyCallback') . "($number, $argument)";
    }

    public function hasCallbacks(): bool
    {
        return $this->callbacks !== [];
    }

    public function forgetCallbacks(): void
    {
        $this->callbacks = [];
    }

    /**
     * @param list<mixed>|null $parameters with any list, the statement is kept for the next time
     * @return list<list<mixed>>
     */
    public function rows(string $sql, ?array $parameters = null): array
    {
        $statement = $this->start($sql, $parameters);
        try {
            /** @var list<list<mixed>> $rows */
            $rows = $this->typed(static fn (int $mode): array => $statement->fetchAll($mode));
            // After the first row, fetchAll() takes an error for the end of the rows.
            if ($statement->errorCode() !== \PDO::ERR_NONE) {
                $error = new \PDOException((string) $statement->errorInfo()[2]);
                $error->errorInfo = $statement->errorInfo();
                throw $error;
            }
            return $rows;
        } finally {
            $statement->closeCursor();
        }
    }

    /** @return \Generator<list<mixed>> */
    public function stream(string $sql): \Generator
    {
        $statement = $this->start($sql, null);
        try {
            while (($row = $this->typed($statement->fetch(...))) !== false) {
                /** @var list<mixed> $row */
                yield $row;
            }
        } finally {
            $statement->closeCursor();
        }
    }

    /**
     * @param list<mixed>|null $parameters
     * @return list<string> the first value of each row
     */
    public function texts(string $sql, ?array $parameters = null): array
    {
        return array_map(static fn (array $row): string => (string) $row[0], $this->rows($sql, $parameters));
    }

    /** @param list<mixed>|null $parameters */
    public function value(string $sql, ?array $parameters = null): mixed
    {
        return $this->rows($sql, $parameters)[0][0] ?? null;
    }

    /**
     * @param list<mixed>|null $parameters
     * @return int the rows that it changed
     */
    public function run(string $sql, ?array $parameters = null): int
    {
        $statement = $this->start($sql, $parameters);
        $statement->closeCursor();
        return $statement->rowCount();
    }

    /**
     * Fetches numbers as numbers. Code that uses the PDO directly is given strings, which would round the doubles.
     *
     * @param \Closure(int): mixed $fetch
     */
    private function typed(\Closure $fetch): mixed
    {
        $this->fetches++;
        $this->pdo->setAttribute(\PDO::ATTR_STRINGIFY_FETCHES, false);
        try {
            return $fetch(\PDO::FETCH_NUM);
        } finally {
            $this->pdo->setAttribute(\PDO::ATTR_STRINGIFY_FETCHES, --$this->fetches === 0);
        }
    }

    /** @param list<mixed>|null $parameters */
    private function start(string $sql, ?array $parameters): \PDOStatement
    {
        if (count($this->statements) > self::KEPT_STATEMENTS) {
            $this->statements = [];
        }
        $statement = $parameters === null ? $this->prepare($sql) : $this->statements[$sql] ??= $this->prepare($sql);
        foreach ($parameters ?? [] as $at => $value) {
            $type = is_int($value) ? \PDO::PARAM_INT : \PDO::PARAM_STR;
            $statement->bindValue($at + 1, is_float($value) ? sprintf('%.17h', $value) : $value, $type);
        }
        try {
            $statement->execute();
        } catch (\Throwable $error) {
            $statement->closeCursor();
            throw $error;
        }
        return $statement;
    }

    private function prepare(string $sql): \PDOStatement
    {
        preg_match_all('/' . Registry::PREFIX . '\w++/', $sql, $names);
        foreach ($names[0] as $name) {
            if (!isset($this->registered[$name])) {
                $this->registered[$name] = true;
                Registry::register($name, $this->pdo, $this->session);
            }
        }
        return $this->pdo->prepare($sql) ?: throw new \LogicException('PDO throws when it fails.');
    }
}
