<?php

declare(strict_types=1);

namespace Mayfly\Sql\Mysqli;

/** Does the work of the functions in mysqli-functions.php, each of which is a method or a property by another name. */
final class Procedural
{
    /** A mysqli that mysqli_real_connect() is to connect to this name stands for the shared Link from then on. */
    public const SHARED_HOST = 'wpdb.invalid';

    /** Each without its `mysqli_`. */
    private const FUNCTIONS = [
        'autocommit', 'begin_transaction', 'character_set_name', 'close', 'commit', 'escape_string', 'execute_query',
        'get_charset', 'get_server_info', 'more_results', 'multi_query', 'next_result', 'options', 'ping', 'prepare',
        'query', 'real_escape_string', 'real_query', 'release_savepoint', 'rollback', 'savepoint', 'select_db',
        'set_charset', 'stat', 'stmt_init', 'store_result', 'use_result', 'affected_rows', 'errno', 'error',
        'error_list', 'field_count', 'get_host_info', 'get_proto_info', 'get_server_version', 'info', 'insert_id',
        'sqlstate', 'thread_id', 'warning_count', 'get_client_info', 'data_seek', 'fetch_all', 'fetch_array',
        'fetch_assoc', 'fetch_column', 'fetch_field', 'fetch_field_direct', 'fetch_fields', 'fetch_object', 'fetch_row',
        'field_seek', 'free_result', 'field_tell', 'num_fields', 'num_rows', 'fetch_lengths', 'stmt_bind_param',
        'stmt_bind_result', 'stmt_close', 'stmt_data_seek', 'stmt_execute', 'stmt_fetch', 'stmt_free_result',
        'stmt_get_result', 'stmt_more_results', 'stmt_next_result', 'stmt_prepare', 'stmt_reset',
        'stmt_result_metadata', 'stmt_send_long_data', 'stmt_store_result', 'stmt_affected_rows', 'stmt_errno',
        'stmt_error', 'stmt_error_list', 'stmt_field_count', 'stmt_insert_id', 'stmt_num_rows', 'stmt_param_count',
        'stmt_sqlstate', 'real_connect',
    ];

    private const CLASSES = [
        Link::class, ResultSet::class, PreparedStatement::class, \mysqli::class, \mysqli_result::class,
        \mysqli_stmt::class,
    ];

    private static ?Link $shared = null;

    /** @var array<int, object> by their ids, the mysqlis that stand for it */
    private static array $borrowers = [];

    public static function share(Link $link): void
    {
        self::$shared = $link;
    }

    /** @param array<mixed> $arguments */
    public static function connect(object $mysqli, array $arguments): mixed
    {
        if (self::$shared === null || ($arguments[0] ?? null) !== self::SHARED_HOST) {
            return self::call($mysqli, 'real_connect', $arguments);
        }
        self::$borrowers[spl_object_id($mysqli)] = $mysqli;
        return true;
    }

    /** As `disable_functions` takes them. */
    public static function replacedFunctions(): string
    {
        return 'mysqli_' . implode(',mysqli_', self::FUNCTIONS);
    }

    /**
     * Reflection converts the arguments as loosely as the caller expects. It also bypasses a subclass's method, which
     * may be what called the function.
     *
     * @param array<mixed> $arguments
     */
    public static function call(object $object, string $method, array $arguments): mixed
    {
        $object = self::targetOf($object);
        if ($object instanceof Link && $method === 'query' && self::isPlainWpdbCalling()) {
            throw new \LogicException('A wpdb of a plugin\'s own cannot borrow $wpdb->dbh on SQLite. Use $wpdb.');
        }
        return (new \ReflectionMethod(self::classOf($object), $method))->invokeArgs($object, $arguments);
    }

    public static function read(object $object, string $property): mixed
    {
        $object = self::targetOf($object);
        self::classOf($object);
        // @mago-expect analysis:string-member-selector,ambiguous-object-property-access
        return $object->$property;
    }

    private static function targetOf(object $object): object
    {
        return isset(self::$borrowers[spl_object_id($object)]) ? self::$shared ?? $object : $object;
    }

    /** It takes any link that is no mysqli for a lost one, so it would send each statement twice, and keep no rows. */
    private static function isPlainWpdbCalling(): bool
    {
        return (debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 4)[3]['function'] ?? '') === '_do_query';
    }

    /** @return class-string */
    private static function classOf(object $object): string
    {
        foreach (self::CLASSES as $class) {
            if ($object instanceof $class) {
                return $class;
            }
        }
        throw new \TypeError('Argument #1 must be one of mysqli\'s objects, ' . $object::class . ' given');
    }
}
