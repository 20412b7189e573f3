<?php

// A small object-cache drop-in on Redis. It takes the constants that the published ones take.

declare(strict_types=1);

// phpcs:disable PSR1.Files.SideEffects

/** @return string|null the reply, which for these commands is never an array */
function test_redis(string ...$words): ?string
{
    static $socket;
    $socket ??= fsockopen(WP_REDIS_HOST, defined('WP_REDIS_PORT') ? (int) WP_REDIS_PORT : 6379);
    $bulk = array_map(static fn (string $word): string => '$' . strlen($word) . "\r\n$word\r\n", $words);
    fwrite($socket, '*' . count($words) . "\r\n" . implode($bulk));
    $line = rtrim(fgets($socket));
    if ($line[0] !== '$') {
        return substr($line, 1);
    }
    return $line === '$-1' ? null : substr(stream_get_contents($socket, (int) substr($line, 1) + 2), 0, -2);
}

function test_key(mixed $key, mixed $group): string
{
    return WP_REDIS_PREFIX . ($group ?: 'default') . ":$key";
}

function wp_cache_get(mixed $key, mixed $group = '', bool $force = false, mixed &$found = null): mixed
{
    $stored = test_redis('GET', test_key($key, $group));
    return ($found = $stored !== null) ? unserialize($stored) : false;
}

function wp_cache_set(mixed $key, mixed $data, mixed $group = ''): bool
{
    return test_redis('SET', test_key($key, $group), serialize($data)) !== null;
}

function wp_cache_add(mixed $key, mixed $data, mixed $group = ''): bool
{
    return test_redis('SET', test_key($key, $group), serialize($data), 'NX') !== null;
}

function wp_cache_replace(mixed $key, mixed $data, mixed $group = ''): bool
{
    return test_redis('SET', test_key($key, $group), serialize($data), 'XX') !== null;
}

function wp_cache_delete(mixed $key, mixed $group = ''): bool
{
    return test_redis('DEL', test_key($key, $group)) === '1';
}

function wp_cache_flush(): bool
{
    return test_redis('FLUSHDB') === 'OK';
}

function wp_cache_init(): void
{
}

function wp_cache_close(): void
{
}

function wp_cache_add_non_persistent_groups(): void
{
}
