<?php

declare(strict_types=1);

namespace Mayfly\Test\Sql;

/** Runs statements on both databases. README.md lists what it lets pass. */
final class Comparison
{
    /** "Illegal mix of collations", and a subquery of the table that is being changed. */
    private const NEEDLESS = [1093, 1267, 1270, 1271];

    /** What strict mode makes of an expression's warning in a write. */
    private const WARNINGS = [1292, 1300, 1365, 1411, 1441, 1916, 1918, 1977, 4037, 4038];

    /** A value does not fit its column, or a BIGINT. */
    private const MISFITS = [1048, 1264, 1265, 1292, 1366, 1406, 1690, 4025];

    /** Mayfly may give these before it comes to the error that MariaDB gives: "does not support", and an overflow. */
    private const REFUSALS = [1235, 1690];

    /** A select list with its table, in a DISTINCT, a derived table or a UNION. */
    private const STORED_LISTS = '/(?:SELECT DISTINCT|FROM \(SELECT(?: DISTINCT)?|(?:UNION|ALL|INTERSECT|EXCEPT) SELECT'
        . '|SELECT(?! COUNT\(\*\) FROM \()(?=.* FROM a x (?:UNION|INTERSECT|EXCEPT))) (.*? FROM [ab] [xy])\b/';

    /** What a GROUP_CONCAT sorts in a temporary table, and the table that it is from. */
    private const SORTED_CONCATENATION = '/GROUP_CONCAT\((?!DISTINCT)(.*?) ORDER BY x\.(?=.* (FROM [ab] x)\b)/';

    /** @var list<string> what has brought MariaDB to its present state */
    private array $changes = [];

    private bool $hasJustFailed = false;

    public function __construct(private readonly Database $mariadb, private readonly Database $mayfly)
    {
    }

    public static function isRead(string $sql): bool
    {
        return preg_match('/^(\/\* ordered \*\/ )?(SELECT|WITH) /', $sql) && !preg_match('/:=|INTO @|_ROWS/', $sql);
    }

    public function reset(): void
    {
        $this->mariadb->reset();
        $this->mayfly->reset();
        [$this->changes, $this->hasJustFailed] = [[], false];
    }

    /**
     * @param list<string> $statements
     * @return Verdict|null on the first that is at fault
     */
    public function firstFault(array $statements): ?Verdict
    {
        foreach ($statements as $sql) {
            $verdict = $this->judge($sql);
            if ($verdict->isFault()) {
                return $verdict;
            }
        }
        return null;
    }

    public function judge(string $sql): Verdict
    {
        $before = $this->changes;
        $expected = $this->runOnMariadb($sql);
        // The manual leaves FOUND_ROWS() undefined after a statement that failed.
        $isUndefined = $this->hasJustFailed && $sql === 'SELECT FOUND_ROWS()';
        $this->hasJustFailed = $expected->error() !== null;
        if ($isUndefined || self::isUnpromised($expected)) {
            return $this->withTables(new Verdict(Verdict::UNJUDGED, $sql, $expected, $expected));
        }
        $got = $this->mayfly->run($sql);
        $verdict = $this->withTables(self::compare($sql, $expected, $got));
        if ($verdict->name === Verdict::DIFFERENT && $this->agreesOnPlainPlan($sql, $expected, $got, $before)) {
            return new Verdict(Verdict::BY_PLAN, $sql, $expected, $got);
        }
        if ($verdict->name === Verdict::DIFFERENT && self::isRead($sql) && $this->isGarbledWhenStored($sql)) {
            return new Verdict(Verdict::UNJUDGED, $sql, $expected, $got);
        }
        return $verdict;
    }

    private function runOnMariadb(string $sql): Outcome
    {
        if (!self::isRead($sql)) {
            $this->changes[] = $sql;
        }
        return $this->mariadb->run($sql);
    }

    /** After a write, the tables must hold the same too. */
    private function withTables(Verdict $verdict): Verdict
    {
        $sql = $verdict->subject;
        if ($verdict->isFault() || self::isRead($sql) || preg_match('/FOUND_ROWS|^(SELECT|BEGIN|SET [@s])/', $sql)) {
            return $verdict;
        }
        $hasFailed = $verdict->expected->error() !== null && preg_match('/^(INSERT|REPLACE) (IGNORE )?INTO a /', $sql);
        if ($hasFailed || preg_match('/^(ALTER TABLE a |INSERT IGNORE INTO a \([\w, ]+\) SELECT)/', $sql)) {
            // Closes the gap in MariaDB's ids. That of an ignored row of VALUES shows only after an ALTER.
            $this->runOnMariadb('ALTER TABLE a AUTO_INCREMENT = 1');
            $this->mayfly->run('ALTER TABLE a AUTO_INCREMENT = 1');
        }
        foreach (self::tablesChangedBy($sql) as $table) {
            $read = "SELECT * FROM $table";
            $contents = self::compare($read, $this->mariadb->run($read), $this->mayfly->run($read));
            if ($contents->isFault()) {
                return new Verdict(Verdict::DIFFERENT, $read, $contents->expected, $contents->got);
            }
        }
        return $verdict;
    }

    /**
     * A plan must not change a result, but in MariaDB it may. So MariaDB goes back, and is asked again, with no index
     * and no cache of subqueries.
     *
     * @param list<string> $before the changes that came before the statement
     */
    private function agreesOnPlainPlan(string $sql, Outcome $first, Outcome $got, array $before): bool
    {
        $this->mariadb->reset();
        $this->changes = [];
        foreach ($before as $change) {
            $this->runOnMariadb(str_starts_with($change, 'CREATE VIEW') ? self::unindexed($change) : $change);
        }
        $this->mariadb->run("SET optimizer_switch = 'subquery_cache=off'");
        // A subquery's column is named after its text, which now has the hint in it.
        $expected = $this->runOnMariadb(self::unindexed($sql))->withNamesOf($first);
        $this->mariadb->run('SET optimizer_switch = DEFAULT');
        return $this->withTables(self::compare($sql, $expected, $got))->name === Verdict::SAME;
    }

    /**
     * Whether MariaDB's temporary table is too narrow for a select list of the statement. Then the list alone has one
     * result with such a table and another without, and Mayfly must give the second.
     */
    private function isGarbledWhenStored(string $sql): bool
    {
        preg_match_all(self::STORED_LISTS, $sql, $found);
        preg_match_all(self::SORTED_CONCATENATION, $sql, $joined, PREG_SET_ORDER);
        foreach ([...$found[1], ...array_map(static fn (array $one): string => "$one[1] $one[2]", $joined)] as $list) {
            $plain = $this->mariadb->run("SELECT $list")->sorted();
            $stored = $this->mariadb->run("SELECT * FROM (SELECT $list LIMIT 1000) d")->withNamesOf($plain)->sorted();
            if ($plain->error() === null && $stored->error() === null && $plain->seen !== $stored->seen) {
                return $plain->seen === $this->mayfly->run("SELECT $list")->sorted()->seen;
            }
        }
        return false;
    }

    private static function unindexed(string $sql): string
    {
        $sql = preg_replace('/^DELETE FROM b WHERE/', 'DELETE b FROM b USE INDEX () WHERE', $sql);
        return preg_replace('/\b[ab] [w-z]\b/', '$0 USE INDEX ()', $sql);
    }

    private static function compare(string $sql, Outcome $expected, Outcome $got): Verdict
    {
        if (!str_starts_with($sql, '/* ordered */')) {
            [$expected, $got] = [$expected->sorted(), $got->sorted()];
        }
        $isRefused = in_array($got->error(), self::REFUSALS, true)
            || ($expected->error() === null && $got->error() !== null && $got->error() !== Mayfly::CRASH);
        $name = match (true) {
            $expected->seen === $got->seen, self::failOnOtherRows($sql, $expected, $got) => Verdict::SAME,
            $isRefused => Verdict::REFUSED,
            default => Verdict::DIFFERENT,
        };
        return new Verdict($name, $sql, $expected, $got);
    }

    /** Without ORDER BY, either may be first to meet another row whose value does not fit. */
    private static function failOnOtherRows(string $sql, Outcome $expected, Outcome $got): bool
    {
        return str_starts_with($sql, 'UPDATE') && !preg_match('/ORDER BY [^()]*$/', $sql)
            && array_diff([$expected->error(), $got->error()], self::MISFITS) === [];
    }

    /** @return list<string> */
    private static function tablesChangedBy(string $sql): array
    {
        $ofOneTable =
            '/^(?|(?:INSERT|REPLACE).*? INTO (.) |UPDATE (?:IGNORE )?(.) (?:x )?SET|\w+ (?:FROM|TABLE) (\w)\b)/';
        return preg_match($ofOneTable, $sql, $found) ? array_intersect(['a', 'b'], [$found[1]]) : ['a', 'b'];
    }

    private static function isUnpromised(Outcome $outcome): bool
    {
        // A date that its column cannot hold has one of the same numbers, and is judged.
        $isWarning = in_array($outcome->error(), self::WARNINGS, true)
            && !preg_match('/for column \S+`(d\d|t1|c\d)`/', $outcome->message);
        return $isWarning || preg_match("/for column '(CAST\(|\(null\))/", $outcome->message)
            || in_array($outcome->error(), self::NEEDLESS, true);
    }
}
