<?php

declare(strict_types=1);

namespace Mayfly\Sql;

use Mayfly\Sql\Functions\Strings;
use Mayfly\Sql\Query\Expr;
use Mayfly\Sql\Syntax\SqlMode;
use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Collation;

/** MySQL's system variables. */
final class SystemVariables
{
    /** WordPress and its plugins choose their SQL by the number. */
    public const VERSION = '8.0.38-mysql-on-sqlite-3.0.2';

    /** Mayfly acts on these. */
    private const OBEYED = [
        'autocommit' => true, 'character_set_client' => 'utf8mb4', 'character_set_connection' => 'utf8mb4',
        'character_set_results' => 'utf8mb4', 'collation_connection' => Session::COLLATION,
        'foreign_key_checks' => true, 'group_concat_max_len' => 1_048_576, 'sql_mode' => SqlMode::DEFAULT,
        'time_zone' => 'SYSTEM',
    ];

    /** These may be set, and change no result. */
    private const IGNORED = [
        'big_tables' => false, 'bulk_insert_buffer_size' => 8_388_608, 'default_storage_engine' => 'InnoDB',
        'information_schema_stats_expiry' => 0, 'innodb_lock_wait_timeout' => 10, 'innodb_strict_mode' => true,
        'interactive_timeout' => 28_800, 'join_buffer_size' => 262_144, 'lock_wait_timeout' => 10,
        'long_query_time' => 10, 'max_execution_time' => 0, 'max_heap_table_size' => 16_777_216,
        'max_join_size' => PHP_INT_MAX, 'max_sort_length' => 1024, 'max_statement_time' => 0, 'net_read_timeout' => 30,
        'net_write_timeout' => 60, 'optimizer_search_depth' => 62, 'optimizer_switch' => '', 'profiling' => false,
        'query_cache_type' => 'OFF', 'read_buffer_size' => 131_072, 'read_rnd_buffer_size' => 262_144,
        'sort_buffer_size' => 2_097_152, 'sql_big_selects' => true, 'sql_log_bin' => true, 'sql_notes' => true,
        'sql_quote_show_create' => true, 'sql_require_primary_key' => false, 'sql_warnings' => false,
        'storage_engine' => 'InnoDB', 'tmp_table_size' => 16_777_216, 'transaction_isolation' => 'REPEATABLE-READ',
        'tx_isolation' => 'REPEATABLE-READ', 'unique_checks' => true, 'wait_timeout' => 28_800, 'note_verbosity' => '',
        'binlog_format' => 'ROW', 'default_tmp_storage_engine' => 'InnoDB', 'low_priority_updates' => false,
        'max_sp_recursion_depth' => 0, 'myisam_sort_buffer_size' => 8_388_608, 'old_alter_table' => false,
        'optimizer_prune_level' => 1, 'sql_buffer_result' => false,
    ];

    /** These describe what Mayfly does, and cannot be set to anything else. */
    private const FIXED = [
        'auto_increment_increment' => 1, 'auto_increment_offset' => 1, 'basedir' => '/usr',
        'block_encryption_mode' => 'aes-128-ecb', 'character_set_database' => 'utf8mb4',
        'character_set_filesystem' => 'binary', 'character_set_server' => 'utf8mb4',
        'character_set_system' => 'utf8mb3', 'collation_database' => Session::DATABASE_COLLATION,
        'collation_server' => Session::DATABASE_COLLATION, 'connect_timeout' => 10, 'datadir' => '',
        'default_week_format' => 0, 'div_precision_increment' => 4, 'event_scheduler' => 'OFF',
        'explicit_defaults_for_timestamp' => true, 'ft_max_word_len' => 84, 'ft_min_word_len' => 4,
        'general_log' => false, 'have_query_cache' => 'NO', 'have_ssl' => 'NO', 'hostname' => 'localhost',
        'innodb_buffer_pool_size' => 134_217_728, 'innodb_default_row_format' => 'dynamic',
        'innodb_file_per_table' => true, 'innodb_ft_max_token_size' => 84, 'innodb_ft_min_token_size' => 3,
        'innodb_page_size' => 16_384, 'key_buffer_size' => 134_217_728, 'lc_messages' => 'en_US',
        'lc_time_names' => 'en_US', 'local_infile' => false, 'log_bin' => false,
        'log_bin_trust_function_creators' => false, 'lower_case_table_names' => 2,
        'max_allowed_packet' => Strings::LONGEST, 'max_connections' => 151, 'max_user_connections' => 0,
        'net_buffer_length' => 16_384, 'port' => 0, 'protocol_version' => 10, 'query_cache_limit' => 0,
        'query_cache_size' => 0, 'read_only' => false, 'server_id' => 1, 'slow_query_log' => false, 'socket' => '',
        'sql_auto_is_null' => false, 'sql_safe_updates' => false, 'sql_select_limit' => PHP_INT_MAX,
        'system_time_zone' => 'UTC', 'table_open_cache' => 2000, 'thread_cache_size' => 0, 'tmpdir' => '/tmp',
        'transaction_read_only' => false, 'tx_read_only' => false, 'version' => self::VERSION,
        'version_comment' => 'MySQL on SQLite', 'version_compile_machine' => '', 'version_compile_os' => 'Linux',
        'ft_stopword_file' => '(built-in)', 'performance_schema' => false, 'secure_file_priv' => '',
    ];

    /** @var array<string, bool|int|string|null> those that the session has set */
    private array $changed = [];

    public function __construct(private readonly Session $session)
    {
    }

    public function get(string $name, bool $isGlobal = false): bool|int|string|null
    {
        if (!$isGlobal && array_key_exists($name, $this->changed)) {
            return $this->changed[$name];
        }
        return match ($name) {
            'last_insert_id', 'identity' => $this->session->lastInsertId,
            'warning_count' => count($this->session->warnings),
            default => self::OBEYED[$name] ?? self::IGNORED[$name] ?? self::FIXED[$name]
                ?? throw new SqlError(1193, "Unknown system variable '$name'"),
        };
    }

    public function read(string $name, bool $isGlobal = false): Expr
    {
        $value = $this->get($name, $isGlobal);
        return is_bool($value) || is_int($value) ? Expr::int((int) $value) : Expr::text($value);
    }

    /** @return list<array{string, string}> for SHOW VARIABLES */
    public function all(bool $isGlobal): array
    {
        $names = array_keys(self::OBEYED + self::IGNORED + self::FIXED);
        sort($names);
        $row = fn (string $name): array
            => [$name, is_bool($value = $this->get($name, $isGlobal)) ? ($value ? 'ON' : 'OFF') : (string) $value];
        return array_map($row, $names);
    }

    public function set(string $name, int|float|string|null $given): void
    {
        $default = $this->get($name, isGlobal: true);
        $refusal = new SqlError(1231, "Variable '$name' can't be set to the value of '" . ($given ?? 'NULL') . "'");
        $value = match (true) {
            is_bool($default) => filter_var($given, FILTER_VALIDATE_BOOL, FILTER_NULL_ON_FAILURE) ?? throw $refusal,
            is_int($default) => is_numeric($given) ? (int) $given : throw $refusal,
            default => $given === null && $name !== 'character_set_results' ? throw $refusal : $given,
        };
        if (!isset(self::OBEYED[$name]) && !isset(self::IGNORED[$name]) && $value !== $default) {
            throw SqlError::unsupported("setting the variable $name");
        }
        $isText = is_string($default) && $value !== null;
        $this->changed[$name] = $isText || is_float($value) ? $this->obey($name, (string) $value) : $value;
    }

    /** @return string the value as it is kept */
    private function obey(string $name, string $value): string
    {
        $session = $this->session;
        switch ($name) {
            case 'sql_mode':
                $session->mode = SqlMode::parse($value);
                return $session->mode->text();
            case 'time_zone':
                $zone = Session::zoneNamed($value);
                if ($zone === null) {
                    throw new SqlError(1298, "Unknown or incorrect time zone: '$value'");
                }
                $session->timeZone = $zone;
                return $value;
            case 'collation_connection':
                $session->collation = Collation::checked($value);
                $this->changed['character_set_connection'] = $session->collation->charset;
                return $session->collation->name;
            case 'character_set_connection':
                $this->set('collation_connection', Charset::defaultCollation(strtolower($value)));
                return Charset::currentName(strtolower($value));
            case 'character_set_client':
            case 'character_set_results':
                return Collation::named(Charset::defaultCollation(strtolower($value)))->charset;
            default:
                return $value;
        }
    }
}
