<?php

// Written for PHP 5.6: see channel.php. This file runs in a process of its own, since it runs the site's wp-config.php.

namespace Mayfly\Remote;

/**
 * Runs wp-config.php up to where it would load WordPress, and prints what it defined after a NUL byte. Only running it
 * gets conditions, includes and functions right.
 *
 * @param array{config: string, root: string, served: string, host: string, env: array<string, string>} $site
 * @return void
 */
function printConfig(array $site)
{
    $server = ['HTTP_HOST' => $site['host'], 'SERVER_NAME' => $site['host'], 'DOCUMENT_ROOT' => $site['served']];
    $_SERVER = $site['env'] + $server + ['REQUEST_URI' => '/', 'HTTPS' => 'on', 'SERVER_PORT' => '443'] + $_SERVER;
    $_ENV = $site['env'] + $_ENV;
    foreach ($site['env'] as $name => $value) {
        putenv("$name=$value");
    }
    chdir($site['root']);
    define('ABSPATH', "{$site['root']}/");
    define('WPINC', 'wp-includes');
    $table_prefix = null;
    register_shutdown_function(function () use (&$table_prefix) {
        $constants = get_defined_constants(true);
        $error = error_get_last();
        $isFatal = $error && $error['type'] & (E_ERROR | E_PARSE | E_COMPILE_ERROR);
        $autoloader = current(preg_grep('#/composer/autoload_real\.php$#', get_included_files()) ?: []);
        echo "\0", json_encode(asUtf8([
            'constants' => $constants['user'],
            'password' => defined('DB_PASSWORD') ? base64_encode((string) DB_PASSWORD) : '',
            'tablePrefix' => isset($GLOBALS['table_prefix']) ? $GLOBALS['table_prefix'] : $table_prefix,
            'finished' => ReadOnlyFiles::$finished,
            'unread' => ReadOnlyFiles::$unread,
            'sought' => ReadOnlyFiles::$sought,
            'vendor' => $autoloader ? dirname(dirname($autoloader)) : null,
            // Not the message: a parse error quotes the line, which may hold a password.
            'failedAt' => $isFatal ? "{$error['file']}, line {$error['line']}" : null,
        ]), JSON_PARTIAL_OUTPUT_ON_ERROR), "\0";
    });
    ReadOnlyFiles::engage();
    require $site['config'];
}

// phpcs:disable PSR1.Methods.CamelCapsMethodName -- PHP chooses a stream wrapper's method names.

/** Stands in for PHP's file access. It has no way to write, so wp-config.php and what it includes leave no trace. */
class ReadOnlyFiles
{
    /** @var bool */
    public static $finished = false;
    /** @var string[] Included files that are missing or unreadable. */
    public static $unread = [];
    /** @var string[] Files that were asked about or opened, and are missing. */
    public static $sought = [];
    /** @var resource|null */
    public $context;
    /** @var resource */
    private $file;

    const OPEN_FOR_INCLUDE = 128;

    /** @return void */
    public static function engage()
    {
        stream_wrapper_unregister('file');
        stream_wrapper_register('file', __CLASS__);
    }

    /**
     * @param string $path
     * @param string $mode
     * @param int $options
     * @return bool
     */
    public function stream_open($path, $mode, $options)
    {
        if (basename($path) === 'wp-settings.php') {
            self::$finished = true;
            exit;
        }
        if (strpbrk($mode, 'waxc+')) {
            return false;
        }
        $this->file = self::natively('fopen', [$path, 'rb']);
        if (!$this->file && $options & self::OPEN_FOR_INCLUDE) {
            self::$unread[] = $path;
            $this->file = fopen('php://memory', 'rb');
        }
        return (bool) $this->file;
    }

    /**
     * @param int $length
     * @return string|false
     */
    public function stream_read($length)
    {
        return fread($this->file, $length);
    }

    /** @return bool */
    public function stream_eof()
    {
        return feof($this->file);
    }

    /** @return array|false */
    public function stream_stat()
    {
        return fstat($this->file);
    }

    /** @return bool */
    public function stream_set_option()
    {
        return false;
    }

    /**
     * @param string $path
     * @return array|false
     */
    public function url_stat($path)
    {
        return self::natively('stat', [$path]);
    }

    /**
     * @param callable $function
     * @param array $arguments
     * @return mixed
     */
    private static function natively(callable $function, array $arguments)
    {
        stream_wrapper_restore('file');
        $result = @call_user_func_array($function, $arguments);
        self::engage();
        if ($result === false) {
            self::$sought[] = $arguments[0];
        }
        return $result;
    }
}
