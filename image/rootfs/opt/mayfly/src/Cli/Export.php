<?php

declare(strict_types=1);

namespace Mayfly\Cli;

use Mayfly\Runtime;

/** Writes tables as SQL that MySQL, MariaDB and `wp db import` all read. */
final class Export
{
    private const STATEMENT_BYTES = 100_000;
    private const ESCAPES = ["\\" => '\\\\', "'" => "\\'", "\0" => '\0', "\n" => '\n', "\r" => '\r', "\x1A" => '\Z'];

    /**
     * @param list<string> $tables
     * @return \Generator<string> the text, in pieces
     */
    public static function of(\WP_MySQL_On_SQLite $driver, array $tables): \Generator
    {
        // One snapshot for all the tables. The driver's own transactions would lock writers out.
        $snapshot = Runtime::copy()->open();
        $snapshot->beginTransaction();
        yield "SET NAMES utf8mb4;\nSET sql_mode = 'NO_AUTO_VALUE_ON_ZERO';\nSET foreign_key_checks = 0;\n";
        foreach ($tables as $table) {
            $name = self::name($table);
            $definition = $driver->query("SHOW CREATE TABLE $name")->fetch(\PDO::FETCH_NUM)[1];
            // The driver's default collation is one that MariaDB lacks.
            $definition = str_replace('utf8mb4_0900_ai_ci', 'utf8mb4_unicode_520_ci', $definition);
            yield "\nDROP TABLE IF EXISTS $name;\n$definition;\n";
            $types = array_column($driver->query("SHOW COLUMNS FROM $name")->fetchAll(\PDO::FETCH_NUM), 1, 0);
            yield from self::rows($snapshot, $name, $types);
        }
        yield "\nSET foreign_key_checks = 1;\n";
    }

    /**
     * @param array<string, string> $types by column
     * @return \Generator<string>
     */
    private static function rows(\PDO $snapshot, string $table, array $types): \Generator
    {
        $columns = implode(', ', array_map(self::name(...), array_keys($types)));
        $rows = '';
        foreach ($snapshot->query("SELECT $columns FROM $table", \PDO::FETCH_NUM) as $row) {
            $rows .= ($rows === '' ? "INSERT INTO $table ($columns) VALUES\n(" : ",\n(")
                . implode(',', array_map(self::value(...), $row, $types)) . ')';
            if (strlen($rows) > self::STATEMENT_BYTES) {
                yield "$rows;\n";
                $rows = '';
            }
        }
        yield $rows === '' ? '' : "$rows;\n";
    }

    private static function value(mixed $value, string $type): string
    {
        return match (true) {
            $value === null => 'NULL',
            is_int($value) => (string) $value,
            is_float($value) => var_export($value, true),
            $value !== '' && (preg_match('/^\w*(blob|binary)/', $type) || !preg_match('//u', $value))
                => "x'" . bin2hex($value) . "'",
            default => "'" . strtr($value, self::ESCAPES) . "'",
        };
    }

    private static function name(string|int $name): string
    {
        return '`' . str_replace('`', '``', (string) $name) . '`';
    }
}
