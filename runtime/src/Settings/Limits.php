<?php

declare(strict_types=1);

namespace Mayfly\Settings;

use Mayfly\Support\Failure;

/** How much a request may use, and how many run at once. */
final class Limits
{
    private const MB = 1024 * 1024;

    /** For the supervisor, Litestream, a cron run and the opcode cache. */
    private const RESERVED = 112 * self::MB;

    /** What a worker needs on average. Few requests come near the memory limit, and seldom together. */
    private const PER_WORKER = 48 * self::MB;

    public static function workers(): int
    {
        return Env::get('MAYFLY_WORKERS') === null
            ? max(3, min(16, intdiv(self::containerMemory() - self::RESERVED, self::PER_WORKER)))
            : Env::number('MAYFLY_WORKERS', 0, 2, 256);
    }

    /** A quarter of the memory. Only the part that a site's code fills is ever taken. */
    public static function opcacheMegabytes(): int
    {
        return max(128, min(512, intdiv(self::containerMemory(), 4 * self::MB)));
    }

    /** Null leaves it to mayfly.yaml. */
    public static function uploadBytes(): ?int
    {
        return self::size('MAYFLY_UPLOAD_LIMIT', 1);
    }

    /** Null leaves it to mayfly.yaml. */
    public static function memoryBytes(): ?int
    {
        return self::size('MAYFLY_MEMORY_LIMIT', 64);
    }

    /** In bytes, or null if the variable is not set. */
    private static function size(string $name, int $leastMb): ?int
    {
        $value = Env::get($name);
        if ($value === null) {
            return null;
        }
        $megabytes = preg_match('/^\s*(\d{1,6}) ?([MG])i?B?\s*\z/i', $value, $part)
            ? (int) $part[1] * (strtoupper($part[2]) === 'G' ? 1024 : 1)
            : 0;
        return $megabytes >= $leastMb ? $megabytes * self::MB : throw new Failure(
            "$name is \"$value\".",
            "give a size of at least {$leastMb}M, such as 512M or 1G.",
        );
    }

    /** The least of the machine's memory and the container's limit, under either version of cgroups. */
    private static function containerMemory(): int
    {
        $limits = array_map(
            static fn (string $file): int => (int) @file_get_contents("/sys/fs/cgroup/$file"),
            ['memory.max', 'memory/memory.limit_in_bytes'],
        );
        if (preg_match('/^MemTotal:\s+(\d+) kB/m', (string) @file_get_contents('/proc/meminfo'), $total)) {
            $limits[] = (int) $total[1] * 1024;
        }
        return min(array_filter($limits) ?: [512 * self::MB]);
    }
}
