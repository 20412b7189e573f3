<?php

// These of PHP's functions take only mysqli's own objects, and on SQLite $wpdb->dbh is not one. There they are turned
// off, and these take their place. They take either kind. Procedural::FUNCTIONS lists them.

declare(strict_types=1);

use Mayfly\Sql\Mysqli\Procedural;

if (!function_exists('mysqli_query')) {
    function mysqli_autocommit(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'autocommit', $arguments);
    }

    function mysqli_begin_transaction(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'begin_transaction', $arguments);
    }

    function mysqli_character_set_name(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'character_set_name', $arguments);
    }

    function mysqli_close(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'close', $arguments);
    }

    function mysqli_commit(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'commit', $arguments);
    }

    function mysqli_escape_string(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'escape_string', $arguments);
    }

    function mysqli_execute_query(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'execute_query', $arguments);
    }

    function mysqli_get_charset(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'get_charset', $arguments);
    }

    function mysqli_get_server_info(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'get_server_info', $arguments);
    }

    function mysqli_more_results(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'more_results', $arguments);
    }

    function mysqli_multi_query(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'multi_query', $arguments);
    }

    function mysqli_next_result(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'next_result', $arguments);
    }

    function mysqli_options(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'options', $arguments);
    }

    function mysqli_ping(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'ping', $arguments);
    }

    function mysqli_prepare(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'prepare', $arguments);
    }

    function mysqli_query(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'query', $arguments);
    }

    function mysqli_real_escape_string(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'real_escape_string', $arguments);
    }

    function mysqli_real_query(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'real_query', $arguments);
    }

    function mysqli_release_savepoint(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'release_savepoint', $arguments);
    }

    function mysqli_rollback(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'rollback', $arguments);
    }

    function mysqli_savepoint(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'savepoint', $arguments);
    }

    function mysqli_select_db(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'select_db', $arguments);
    }

    function mysqli_set_charset(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'set_charset', $arguments);
    }

    function mysqli_stat(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'stat', $arguments);
    }

    function mysqli_stmt_init(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'stmt_init', $arguments);
    }

    function mysqli_store_result(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'store_result', $arguments);
    }

    function mysqli_use_result(object $mysql, mixed ...$arguments): mixed
    {
        return Procedural::call($mysql, 'use_result', $arguments);
    }

    function mysqli_affected_rows(object $mysql): mixed
    {
        return Procedural::read($mysql, 'affected_rows');
    }

    function mysqli_errno(object $mysql): mixed
    {
        return Procedural::read($mysql, 'errno');
    }

    function mysqli_error(object $mysql): mixed
    {
        return Procedural::read($mysql, 'error');
    }

    function mysqli_error_list(object $mysql): mixed
    {
        return Procedural::read($mysql, 'error_list');
    }

    function mysqli_field_count(object $mysql): mixed
    {
        return Procedural::read($mysql, 'field_count');
    }

    function mysqli_get_host_info(object $mysql): mixed
    {
        return Procedural::read($mysql, 'host_info');
    }

    function mysqli_get_proto_info(object $mysql): mixed
    {
        return Procedural::read($mysql, 'protocol_version');
    }

    function mysqli_get_server_version(object $mysql): mixed
    {
        return Procedural::read($mysql, 'server_version');
    }

    function mysqli_info(object $mysql): mixed
    {
        return Procedural::read($mysql, 'info');
    }

    function mysqli_insert_id(object $mysql): mixed
    {
        return Procedural::read($mysql, 'insert_id');
    }

    function mysqli_sqlstate(object $mysql): mixed
    {
        return Procedural::read($mysql, 'sqlstate');
    }

    function mysqli_thread_id(object $mysql): mixed
    {
        return Procedural::read($mysql, 'thread_id');
    }

    function mysqli_warning_count(object $mysql): mixed
    {
        return Procedural::read($mysql, 'warning_count');
    }

    function mysqli_get_client_info(?object $mysql = null): mixed
    {
        return (new mysqli_driver())->client_info;
    }

    function mysqli_data_seek(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'data_seek', $arguments);
    }

    function mysqli_fetch_all(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_all', $arguments);
    }

    function mysqli_fetch_array(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_array', $arguments);
    }

    function mysqli_fetch_assoc(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_assoc', $arguments);
    }

    function mysqli_fetch_column(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_column', $arguments);
    }

    function mysqli_fetch_field(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_field', $arguments);
    }

    function mysqli_fetch_field_direct(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_field_direct', $arguments);
    }

    function mysqli_fetch_fields(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_fields', $arguments);
    }

    function mysqli_fetch_object(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_object', $arguments);
    }

    function mysqli_fetch_row(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'fetch_row', $arguments);
    }

    function mysqli_field_seek(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'field_seek', $arguments);
    }

    function mysqli_free_result(object $result, mixed ...$arguments): mixed
    {
        return Procedural::call($result, 'free_result', $arguments);
    }

    function mysqli_field_tell(object $result): mixed
    {
        return Procedural::read($result, 'current_field');
    }

    function mysqli_num_fields(object $result): mixed
    {
        return Procedural::read($result, 'field_count');
    }

    function mysqli_num_rows(object $result): mixed
    {
        return Procedural::read($result, 'num_rows');
    }

    function mysqli_fetch_lengths(object $result): mixed
    {
        return Procedural::read($result, 'lengths') ?? false;
    }

    function mysqli_stmt_bind_param(object $statement, string $types, mixed &...$vars): mixed
    {
        return Procedural::call($statement, 'bind_param', [$types, ...$vars]);
    }

    function mysqli_stmt_bind_result(object $statement, mixed &...$vars): mixed
    {
        return Procedural::call($statement, 'bind_result', $vars);
    }

    function mysqli_stmt_close(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'close', $arguments);
    }

    function mysqli_stmt_data_seek(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'data_seek', $arguments);
    }

    function mysqli_stmt_execute(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'execute', $arguments);
    }

    function mysqli_stmt_fetch(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'fetch', $arguments);
    }

    function mysqli_stmt_free_result(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'free_result', $arguments);
    }

    function mysqli_stmt_get_result(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'get_result', $arguments);
    }

    function mysqli_stmt_more_results(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'more_results', $arguments);
    }

    function mysqli_stmt_next_result(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'next_result', $arguments);
    }

    function mysqli_stmt_prepare(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'prepare', $arguments);
    }

    function mysqli_stmt_reset(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'reset', $arguments);
    }

    function mysqli_stmt_result_metadata(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'result_metadata', $arguments);
    }

    function mysqli_stmt_send_long_data(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'send_long_data', $arguments);
    }

    function mysqli_stmt_store_result(object $statement, mixed ...$arguments): mixed
    {
        return Procedural::call($statement, 'store_result', $arguments);
    }

    function mysqli_stmt_affected_rows(object $statement): mixed
    {
        return Procedural::read($statement, 'affected_rows');
    }

    function mysqli_stmt_errno(object $statement): mixed
    {
        return Procedural::read($statement, 'errno');
    }

    function mysqli_stmt_error(object $statement): mixed
    {
        return Procedural::read($statement, 'error');
    }

    function mysqli_stmt_error_list(object $statement): mixed
    {
        return Procedural::read($statement, 'error_list');
    }

    function mysqli_stmt_field_count(object $statement): mixed
    {
        return Procedural::read($statement, 'field_count');
    }

    function mysqli_stmt_insert_id(object $statement): mixed
    {
        return Procedural::read($statement, 'insert_id');
    }

    function mysqli_stmt_num_rows(object $statement): mixed
    {
        return Procedural::read($statement, 'num_rows');
    }

    function mysqli_stmt_param_count(object $statement): mixed
    {
        return Procedural::read($statement, 'param_count');
    }

    function mysqli_stmt_sqlstate(object $statement): mixed
    {
        return Procedural::read($statement, 'sqlstate');
    }

    function mysqli_real_connect(object $mysql, #[SensitiveParameter] mixed ...$arguments): mixed
    {
        return Procedural::connect($mysql, $arguments);
    }
}
