<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Driver\Driver;
use Mayfly\PageCache\Recording;
use Mayfly\Sql\Connection;
use Mayfly\Sql\Definitions\Upgrade;
use Mayfly\Sql\Mysqli\Link;
use Mayfly\Sql\Mysqli\ResultSet;
use Mayfly\Sql\Result;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Syntax\Quoting;

// phpcs:disable PSR1.Methods.CamelCapsMethodName, PSR2.Methods.MethodDeclaration.Underscore

/** The wpdb that gives its statements to the Sql namespace, and not to the driver. */
final class TranslatingDatabase extends Database
{
    private const OPTIONAL_TABLE = '/\A\s*CREATE\s+TABLE\s+IF\s+NOT\s+EXISTS\s+`?(\w+)`?\s*\(/i';

    private ?Connection $connection = null;
    private ?\WP_MySQL_On_SQLite $driver = null;
    private ?Link $link = null;

    /** wpdb's own is private, so code that sets it by reflection on $wpdb reaches this one. */
    private bool $allow_unsafe_unquoted_parameters = true;

    public function connection(): Connection
    {
        return $this->connection ?? throw new \RuntimeException('The database connection has been closed.');
    }

    /** The driver itself, on the same connection. What is sent to it has the driver's results, and not MySQL's. */
    public function get_driver(): \WP_MySQL_On_SQLite
    {
        $driver = $this->driver ??= Driver::on($this->sqlite(), $this->dbname);
        Driver::noteTransaction($driver, $this->isInTransaction());
        return $driver;
    }

    /** As query(), for a dump's statement, whose strings need not be text in their table's character set. */
    public function queryBytes(string $query): int|bool
    {
        $this->check_current_query = false;
        return $this->query($query);
    }

    public function set_charset(mixed $dbh, mixed $charset = null, mixed $collate = null): void
    {
        $charset ??= $this->charset;
        $collate ??= $this->collate;
        if ($charset) {
            $this->connection()->query(
                'SET NAMES ' . Quoting::string($charset) . ($collate ? ' COLLATE ' . Quoting::string($collate) : ''),
            );
        }
    }

    public function set_sql_mode(mixed $modes = []): void
    {
        $session = $this->connection()->session;
        $modes = array_map('strtoupper', $modes ?: explode(',', $session->mode->text()));
        // @mago-expect analysis:invalid-type-cast
        $incompatible = (array) apply_filters('incompatible_sql_modes', $this->incompatible_modes);
        $session->variables->set('sql_mode', implode(',', array_diff($modes, $incompatible)));
    }

    /**
     * @return string|null null for a query that it refuses
     * @mago-expect analysis:incompatible-return-type
     */
    public function prepare(mixed $query, mixed ...$args): ?string
    {
        // The driver's class has a copy too, which it hands on to wpdb.
        (new \ReflectionProperty(\WP_SQLite_DB::class, 'allow_unsafe_unquoted_parameters'))
            ->setValue($this, $this->allow_unsafe_unquoted_parameters);
        // @mago-expect analysis:invalid-return-statement
        return parent::prepare($query, ...$args);
    }

    public function _real_escape(mixed $data): string
    {
        $mode = $this->connection()->session->mode;
        return is_scalar($data) ? $this->add_placeholder_escape(Quoting::escape((string) $data, $mode)) : '';
    }

    public function db_server_info(): string
    {
        return (string) $this->connection?->session->variables->get('version');
    }

    public function close(): bool
    {
        if ($this->connection === null) {
            return false;
        }
        $this->unlockTables();
        $this->connection()->close();
        // @mago-expect analysis:invalid-property-assignment-value
        [$this->connection, $this->driver, $this->link, $this->dbh] = [null, null, null, null];
        $this->ready = false;
        return true;
    }

    protected function load_col_info(): void
    {
        if (!$this->col_info) {
            // @mago-expect analysis:impossible-condition
            $this->col_info = $this->result instanceof ResultSet ? $this->result->fetch_fields() : [];
        }
    }

    protected function connect(bool $mayBail): bool
    {
        $this->connection = $connection = Connection::open(FQDB, $this->dbname);
        $GLOBALS['@pdo'] = $connection->sqlite->pdo;
        if (!Driver::hasSetUp($connection->sqlite->pdo)) {
            Driver::setUp($connection->sqlite->pdo, $this->dbname);
            Upgrade::run($connection);
        }
        // A command may be another user's, whose file the workers could not write.
        $plans = PHP_SAPI === 'cli' ? false : @fopen(dirname(FQDB) . '/plans', 'c+e');
        if ($plans !== false) {
            $connection->keepPlansIn($plans);
        }
        $connection->sqlite->pdo->setAttribute(\PDO::ATTR_STRINGIFY_FETCHES, true);
        // @mago-expect analysis:invalid-property-assignment-value
        $this->dbh = $this->link = new Link($connection, $this->sendForLink(...), $this->get_driver(...));
        // As wpdb does, so plugins expect false from a statement that fails, and no exception.
        mysqli_report(MYSQLI_REPORT_OFF);
        $this->is_mysql = $this->ready = true;
        $this->init_charset();
        // The database holds UTF-8, and so WordPress is given that, whatever DB_CHARSET says.
        if (str_starts_with($this->collate, 'utf8mb4_')) {
            $connection->session->variables->set('collation_connection', $this->collate);
        }
        $this->set_sql_mode();
        // What a page takes from an object cache is never seen as a query.
        if (!ObjectCache::isBaked()) {
            $this->observer()->followRows($connection->session->access);
            Recording::current()?->follow($connection);
        }
        register_shutdown_function(register_shutdown_function(...), $this->unlockTables(...));
        return true;
    }

    protected function sqlite(): \PDO
    {
        return $this->connection()->sqlite->pdo;
    }

    protected function isInTransaction(): bool
    {
        return (bool) $this->connection?->transactions->isOpen();
    }

    /** It does what wpdb::query() does, which can talk only to a mysqli. */
    protected function send(mixed $query): int|bool
    {
        $query = $this->ready ? apply_filters('query', $query) : null;
        $isChecked = $this->check_current_query;
        $this->check_current_query = true;
        if (!$query) {
            $this->insert_id = 0;
            return false;
        }
        $isValid = !$isChecked || $this->check_ascii($query) || $this->strip_invalid_text_from_query($query) === $query;
        $this->flush();
        [$this->func_call, $this->last_query, $this->check_current_query] = ["\$db->query(\"$query\")", $query, true];
        if (!$isValid) {
            wp_load_translations_early();
            $this->insert_id = 0;
            $this->last_error = __(
                'WordPress database error: Could not perform query because it contains invalid data.',
            );
            return false;
        }
        $result = $this->timed((string) $query);
        $verb = preg_match('/^\s*(\w+)\s/', (string) $query, $match) ? strtoupper($match[1]) : '';
        if ($verb === 'INSERT' || $verb === 'REPLACE') {
            $this->insert_id = $result->insertId ?? 0;
        }
        if ($result === null) {
            $this->print_error();
            return false;
        }
        return match ($verb) {
            'CREATE', 'ALTER', 'TRUNCATE', 'DROP' => true,
            'INSERT', 'REPLACE', 'UPDATE', 'DELETE' => $this->rows_affected = $result->affectedRows,
            'DESCRIBE' => $this->keepRows(DbDelta::isCalling() ? DbDelta::withoutDisplayWidths($result) : $result),
            default => $this->keepRows($result),
        };
    }

    /** Null if it failed, and last_error then says why. */
    private function timed(string $query): ?Result
    {
        $isSaved = defined('SAVEQUERIES') && constant('SAVEQUERIES');
        if ($isSaved) {
            $this->timer_start();
        }
        $outcome = $this->run($query);
        $this->link?->record($outcome);
        $this->num_queries++;
        if ($isSaved) {
            $this->log_query($query, $this->timer_stop(), $this->get_caller(), $this->time_start, []);
        }
        if ($outcome instanceof SqlError) {
            $this->last_error = $outcome->getMessage();
            return null;
        }
        return $outcome;
    }

    /** As with a mysqli, the statement passes no filter, and leaves wpdb's last result as it is. */
    private function sendForLink(string $query): Result|SqlError
    {
        if ($this->createsNothing($query)) {
            return new Result();
        }
        return $this->withReporting($query, fn (): Result|SqlError => $this->run($query))
            ?: new SqlError(1290, 'Writes are refused, since an earlier one could not be saved');
    }

    /** Wordfence sends this with each request. As a write it would end the cached pages, and wait for the store. */
    private function createsNothing(string $query): bool
    {
        if (!preg_match(self::OPTIONAL_TABLE, $query, $match) || $this->isInTransaction()) {
            return false;
        }
        $catalog = $this->connection()->catalog;
        $catalog->refresh();
        return $catalog->stored($match[1]) !== null;
    }

    private function run(string $query): Result|SqlError
    {
        try {
            $outcome = $this->connection()->query($query);
        } catch (SqlError $error) {
            $this->noteFailure($error->getPrevious()?->getMessage() ?? '');
            $outcome = $error;
        }
        Recording::current()?->noteStatement($query, $outcome);
        return $outcome;
    }

    private function keepRows(Result $result): int
    {
        $names = $result->names();
        foreach ($result->rows as $row) {
            $this->last_result[] = (object) array_combine($names, $row);
        }
        if ($names !== []) {
            // @mago-expect analysis:invalid-property-assignment-value
            $this->result = new ResultSet($result, $this->connection()->session, position: count($result->rows));
        }
        return $this->num_rows = count($result->rows);
    }

    /** What was written under LOCK TABLES is kept, as in MySQL, even if they are never unlocked. */
    private function unlockTables(): void
    {
        if ($this->connection?->transactions->locksTables()) {
            $this->query('ROLLBACK');
            $this->query('UNLOCK TABLES');
        }
    }
}
