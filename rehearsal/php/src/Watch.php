<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** Notes a request's fatal error, failed queries and calls, and refused writes, each with the files that led to it. */
final class Watch
{
    private const FATAL = E_ERROR | E_PARSE | E_CORE_ERROR | E_COMPILE_ERROR | E_USER_ERROR | E_RECOVERABLE_ERROR;

    /** The functions that make a file or folder, with the place of its path among their arguments. */
    private const WRITERS = [
        'copy' => 1, 'error_log' => 2, 'file_put_contents' => 0, 'fopen' => 0, 'gzopen' => 0, 'imageavif' => 1,
        'imagegif' => 1, 'imagejpeg' => 1, 'imagepng' => 1, 'imagewebp' => 1, 'mkdir' => 0, 'move_uploaded_file' => 1,
        'rename' => 1, 'touch' => 0,
    ];

    /** @var list<string>|null those of the last statement, unless its sender expects that it may fail */
    private static ?array $queryFiles = null;

    /** Given up at the end, so that a request that ran out of memory can say so. */
    private static string $reserve = '';

    public static function begin(int $request): void
    {
        Notes::begin($request);
        self::$reserve = str_repeat(' ', 1 << 18);
        // WordPress's handler would load the theme's code again, and try to mail the administrator.
        add_filter('wp_fatal_error_handler_enabled', static fn (): bool => false);
        register_shutdown_function(self::noteFatalError(...));
        add_filter('query', self::beforeQuery(...), PHP_INT_MAX);
        add_action('http_api_debug', self::noteFailedRequest(...), 10, 5);
        set_error_handler(self::noteRefusedWrite(...), E_WARNING);
        // Registered during the shutdown, it comes after WordPress's hook.
        register_shutdown_function(register_shutdown_function(...), self::noteFailedQuery(...));
    }

    private static function noteFatalError(): void
    {
        self::$reserve = '';
        $error = error_get_last();
        if ($error !== null && $error['type'] & self::FATAL) {
            // Only an exception has a trace.
            $suspects = str_starts_with($error['message'], 'Uncaught') ? [] : self::runningCallbacks();
            Notes::add('fatal', $error + ['suspects' => $suspects]);
        }
    }

    /** @return list<array<string>> for each hook that is running, the innermost first, the files of its turn */
    private static function runningCallbacks(): array
    {
        $turns = [];
        foreach (array_reverse($GLOBALS['wp_current_filter'] ?? []) as $name) {
            $hook = $GLOBALS['wp_filter'][$name] ?? null;
            $turn = $hook?->callbacks[(int) $hook->current_priority()] ?? [];
            $turns[] = array_map(self::fileOf(...), array_column($turn, 'function'));
        }
        return $turns;
    }

    private static function fileOf(mixed $callback): string
    {
        return is_callable($callback) ? (string) (new \ReflectionFunction($callback(...)))->getFileName() : '';
    }

    /** wpdb has no hook for a failure, but still has the last statement's when the next one comes. */
    private static function beforeQuery(mixed $query): mixed
    {
        self::noteFailedQuery();
        $isExpected = $GLOBALS['wpdb']->suppress_errors ?? true;
        self::$queryFiles = $isExpected ? null : self::filesOf(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS));
        return $query;
    }

    private static function noteFailedQuery(): void
    {
        $db = $GLOBALS['wpdb'] ?? null;
        if (self::$queryFiles !== null && $db?->last_error) {
            // Its strings may be passwords or keys.
            $query = preg_replace('/\'(?:[^\'\\\\]++|\\\\.?)*+\'?|"(?:[^"\\\\]++|\\\\.?)*+"?/s', '?', $db->last_query);
            Notes::add('sql', ['message' => $db->last_error, 'query' => $query, 'files' => self::$queryFiles]);
        }
    }

    private static function noteFailedRequest(mixed $response, mixed ...$details): void
    {
        if ($response instanceof \WP_Error) {
            $files = self::filesOf(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS));
            Notes::add('unreachable', ['host' => parse_url((string) end($details), PHP_URL_HOST), 'files' => $files]);
        }
    }

    /** It is called under `@` too, and leaves the warning to PHP. */
    private static function noteRefusedWrite(): bool
    {
        $frames = debug_backtrace();
        [$function, $arguments] = [$frames[1]['function'] ?? '', $frames[1]['args'] ?? []];
        $path = isset(self::WRITERS[$function]) ? $arguments[self::WRITERS[$function]] ?? null : null;
        $isRead = str_ends_with($function, 'open') && strpbrk((string) ($arguments[1] ?? ''), 'waxc+') === false;
        if (!is_string($path) || $path === '' || $isRead || str_contains($path, '://')) {
            return false;
        }
        // The uploads' path with its slashes tidied works where the folder is writable.
        $path = self::normalized((string) preg_replace('~^mayfly:/~', ABSPATH, $path));
        if ($function === 'mkdir' && file_exists($path)) {
            return false;
        }
        $made = $path;
        while (!file_exists(dirname($made))) {
            $made = dirname($made);
        }
        if (str_starts_with($path, ABSPATH) && !is_writable(file_exists($made) ? $made : dirname($made))) {
            Notes::add('write', [
                'path' => substr($path, strlen(ABSPATH)) . ($function === 'mkdir' ? '/' : ''),
                'existing' => substr(file_exists($path) ? $path : dirname($made), strlen(ABSPATH)),
                'isBesideCode' => $function !== 'mkdir' && self::holdsCode(dirname($path)),
                'files' => self::filesOf($frames),
            ]);
        }
        return false;
    }

    /** A short index.php only keeps a folder from being listed. site/writable.ts has the same size. */
    private static function holdsCode(string $folder): bool
    {
        foreach (is_dir($folder) ? array_diff(scandir($folder) ?: [], ['.', '..']) : [] as $name) {
            $isCode = str_ends_with($name, '.php') && ($name !== 'index.php' || (int) filesize("$folder/$name") > 200);
            if ($isCode || self::holdsCode("$folder/$name")) {
                return true;
            }
        }
        return false;
    }

    private static function normalized(string $path): string
    {
        /** @var list<string> $parts */
        $parts = [];
        foreach (explode('/', str_starts_with($path, '/') ? $path : (string) getcwd() . "/$path") as $part) {
            if ($part === '..') {
                array_pop($parts);
            } elseif ($part !== '' && $part !== '.') {
                $parts[] = $part;
            }
        }
        return '/' . implode('/', $parts);
    }

    /**
     * @param array<mixed> $frames
     * @return list<string> the innermost first
     */
    private static function filesOf(array $frames): array
    {
        $files = array_map(static fn (mixed $frame): string => (string) ($frame['file'] ?? ''), $frames);
        return array_values(array_unique($files));
    }
}
