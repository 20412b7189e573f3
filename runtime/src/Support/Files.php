<?php

declare(strict_types=1);

namespace Mayfly\Support;

/** File operations that fail aloud. */
final class Files
{
    /** Less than this is a full disk: a sync writes a file before it uploads it. */
    private const LEAST_FREE = 2 * 1024 * 1024;

    public static function isVolumeFull(): bool
    {
        return (float) disk_free_space(Paths::RUN) < self::LEAST_FREE;
    }

    public static function makeFolder(string $path): string
    {
        if (!is_dir($path) && !@mkdir($path, 0700, true) && !is_dir($path)) {
            throw self::failure($path);
        }
        return $path;
    }

    /** A reader sees the old contents or the new, never a part. */
    public static function write(string $path, string $contents): void
    {
        $temporary = "$path." . getmypid();
        if (@file_put_contents($temporary, $contents) !== strlen($contents) || !@rename($temporary, $path)) {
            throw self::failure($path);
        }
    }

    /** @return resource */
    public static function open(string $path, string $mode): mixed
    {
        // "e" keeps child processes from inheriting the file, and so its lock.
        return @fopen($path, "{$mode}e") ?: throw self::failure($path);
    }

    public static function remove(string $path): void
    {
        if (!is_dir($path) || is_link($path)) {
            @unlink($path);
            return;
        }
        foreach (array_diff(@scandir($path) ?: [], ['.', '..']) as $name) {
            self::remove("$path/$name");
        }
        @rmdir($path);
    }

    public static function diskFull(): Failure
    {
        return new Failure('The container\'s disk is full.', 'give it more space, or start a new container.');
    }

    public static function failure(string $path): Failure
    {
        return new Failure(
            "$path cannot be written (" . (error_get_last()['message'] ?? 'the disk may be full') . ').',
            'give the container a volume or tmpfs at ' . Paths::VOLUME . ' with free space, writable by uid '
                . posix_geteuid() . '.',
        );
    }
}
