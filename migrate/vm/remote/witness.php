<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/**
 * Holds a dump against the server's own rows. No second connection can share mysqldump's snapshot, and a live site
 * keeps writing, so the rows are read before the dump and after it: those that did not change must be in the dump.
 */
class Witness
{
    /** @var Database */
    private $database;
    /** @var array<string, Digest|null>|null Null if PHP cannot reach the server. */
    private $before;

    public function __construct(Database $database)
    {
        $this->database = $database;
        $link = $database->connect();
        $tables = $link ? $link->query("SHOW FULL TABLES WHERE Table_type = 'BASE TABLE'") : false;
        while ($tables && ($row = $tables->fetch_row())) {
            $this->before[$row[0]] = self::read($link, $row[0]);
        }
    }

    /** @return int|null How many rows the server had before the dump. Null if it could not be asked. */
    public function rows()
    {
        return $this->before === null ? null : Digest::rowsIn(array_filter($this->before));
    }

    /**
     * @param array<string, Digest> $dumped
     * @return array{busy: string[], wrong: string[]}|null The tables that were written to meanwhile, and those that
     *     the dump has wrong. Null if the server could not be asked.
     */
    public function judge(array $dumped)
    {
        // The first connection may have timed out during the dump.
        $link = $this->before === null ? null : $this->database->connect();
        if (!$link) {
            return null;
        }
        $verdict = ['busy' => [], 'wrong' => []];
        foreach (array_filter($this->before) as $table => $before) {
            $dump = isset($dumped[$table]) ? $dumped[$table] : null;
            $doubts = $dump ? self::differences($before, $dump) : array_keys($before->sliceRows);
            if ($dump && !$doubts) {
                continue;
            }
            // A row that only the dump has was added and deleted again, as a lock or a session is.
            $doubts = array_filter($doubts, function ($slice) use ($before, $dump) {
                return !$dump || $dump->slice($slice)[0] <= $before->slice($slice)[0];
            });
            // A row may also be changed and changed back, so look more than once.
            for ($look = 0; $doubts && $look < 5; $look++) {
                usleep($look * 70000);
                $after = self::read($link, $table);
                $doubts = $after ? array_diff($doubts, self::differences($before, $after)) : [];
            }
            $verdict[$doubts ? 'wrong' : 'busy'][] = (string) $table;
        }
        return $verdict;
    }

    /** @return int[] The slices in which two readings differ. */
    private static function differences(Digest $one, Digest $other)
    {
        return array_filter(array_keys($one->sliceRows + $other->sliceRows), function ($slice) use ($one, $other) {
            return $one->slice($slice) !== $other->slice($slice);
        });
    }

    /**
     * @param string $table
     * @return Digest|null Null if the table has been dropped.
     */
    private static function read(\mysqli $link, $table)
    {
        $create = $link->query('SHOW CREATE TABLE ' . self::quote($table));
        if (!$create && $link->errno === 1146) {
            return null;
        }
        $digest = new Digest($create ? $create->fetch_row()[1] : '');
        $columns = [];
        foreach ($digest->kinds as $name => $kind) {
            $column = self::quote($name);
            $columns[] = $kind === 'bit' ? "CAST($column AS BINARY) AS $column" : $column;
        }
        $select = 'SELECT ' . implode(',', $columns) . ' FROM ' . self::quote($table);
        $rows = $create ? $link->query($select, MYSQLI_USE_RESULT) : false;
        while ($rows && ($row = $rows->fetch_assoc())) {
            $digest->add($row);
        }
        if ($link->errno) {
            throw new Failure("The table $table cannot be read: $link->error.", 'repair it, or grant SELECT on it.');
        }
        return $digest;
    }

    /**
     * @param string $name
     * @return string
     */
    private static function quote($name)
    {
        return '`' . str_replace('`', '``', $name) . '`';
    }
}
