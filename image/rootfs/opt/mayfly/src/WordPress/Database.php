<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Driver\Errors;
use Mayfly\Driver\Fixes;
use Mayfly\Driver\Grammar;
use Mayfly\Driver\Parser;
use Mayfly\Durability\Statement;
use Mayfly\Durability\Writes;
use Mayfly\Failure;
use Mayfly\PageCache\Edition;
use Mayfly\PageCache\Noise;
use Mayfly\Runtime;
use Mayfly\Settings;

/** The driver's wpdb, telling Writes of each write. */
final class Database extends \WP_SQLite_DB
{
    /** SQLite's words for a failure of the machine rather than of the statement. WordPress overlooks most errors. */
    private const BREAKDOWN = '/(database( table)? is locked|database or disk is full|disk I\/O error|readonly database'
        . '|disk image is malformed|unable to open database file|out of memory)\z/';

    /** SQLite's count of this connection's changes, as far as they were made through query(). */
    private int $knownChanges = 0;
    private bool $hasUncommittedWrites = false;
    private ?Parser $parser = null;

    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public function db_connect(mixed $allow_bail = true): bool
    {
        $wasConnected = (bool) $this->dbh;
        $this->parser ??= Grammar::load();
        if (!parent::db_connect($allow_bail)) {
            return false;
        }
        if (!$wasConnected && Runtime::isReplicated()) {
            // SQLite before 3.51.3 can corrupt a WAL when one process checkpoints while another writes.
            $this->dbh->get_sqlite_pdo()->exec('PRAGMA wal_autocheckpoint = 0');
            Writes::current()->findUnreported = $this->takeUnreportedChanges(...);
        }
        if (!$wasConnected) {
            $this->knownChanges = $this->totalChanges();
            // It may be needed when PHP has dropped its autoloader.
            class_exists(Edition::class);
            // For where Writes does not look, as in a trial. Registered during the shutdown, it comes after the hooks.
            register_shutdown_function(register_shutdown_function(...), $this->hasUnreportedChanges(...));
        }
        return true;
    }

    /** A new connection's first statements are made here. */
    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public function set_sql_mode(mixed $modes = []): void
    {
        $this->parser?->serve($this->dbh);
        parent::set_sql_mode($modes);
    }

    public function query(mixed $query): int|bool
    {
        $statement = Statement::of((string) $query);
        if ($statement === Statement::Read || ($statement === Statement::Commit && !$this->hasUncommittedWrites)) {
            return $this->run($query);
        }
        $writes = Writes::current();
        $isNoise = $statement === Statement::Noise;
        if (!$writes->admit($isNoise)) {
            return false;
        }
        $this->takeUnreportedChanges() && $writes->made(isCommitted: false);
        $statement === Statement::Write && !Noise::is((string) $query) && Edition::suspendUntilExit();
        $result = $this->run($query);
        $this->knownChanges = $this->totalChanges();
        $isOpen = $this->dbh && $this->dbh->inTransaction();
        $this->hasUncommittedWrites = $isOpen && ($this->hasUncommittedWrites || $statement === Statement::Write);
        $writes->made($isNoise, !$isOpen);
        return $result;
    }

    // phpcs:ignore PSR1.Methods.CamelCapsMethodName
    public function print_error(mixed $str = ''): mixed
    {
        $this->last_error = Errors::cause($this->last_error);
        $query = $this->last_query;
        $this->last_query = Settings::isDev() ? $query : Errors::withoutValues((string) $query);
        try {
            return parent::print_error($str);
        } finally {
            $this->last_query = $query;
        }
    }

    private function run(mixed $query): int|bool
    {
        $result = $this->dbh ? Fixes::run((string) $query, $this->dbh, parent::query(...)) : parent::query($query);
        if ($result === false && $this->dbh && preg_match(self::BREAKDOWN, $this->dbh->errorInfo()[2] ?? '', $match)) {
            Writes::current()->fail(new Failure("SQLite failed: $match[1].", 'check the container\'s disk space.'));
        }
        return $result;
    }

    /** Plugins can reach the driver and its PDO without wpdb. */
    private function takeUnreportedChanges(): bool
    {
        $hasAny = $this->hasUnreportedChanges();
        $this->knownChanges = $hasAny ? $this->totalChanges() : $this->knownChanges;
        return $hasAny;
    }

    private function hasUnreportedChanges(): bool
    {
        if ($this->knownChanges === $this->totalChanges()) {
            return false;
        }
        Edition::suspendUntilExit();
        return true;
    }

    private function totalChanges(): int
    {
        return $this->dbh
            ? (int) $this->dbh->get_sqlite_pdo()->query('SELECT total_changes()')->fetchColumn()
            : $this->knownChanges;
    }
}
