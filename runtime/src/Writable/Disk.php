<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Settings\WritablePaths;

/** What the writable folders hold now. Links and PHP are passed over, and a folder is given as its marker. */
final class Disk
{
    /** @return array<string, string> the stamps of the files at a path and below it, by path */
    public static function scan(string $path): array
    {
        $file = WritablePaths::onDisk($path);
        clearstatcache();
        if (is_link($file)) {
            return [];
        }
        if (!is_dir($file)) {
            return is_file($file) && !Key::isPhp($path) ? [$path => self::stamp($path)] : [];
        }
        $found = ["$path/" . Key::FOLDER_MARKER => 'folder'];
        foreach (array_diff(@scandir($file) ?: [], ['.', '..']) as $name) {
            $found += self::scan("$path/$name");
        }
        return $found;
    }

    /** It changes when the file does. Times are in whole seconds, so a recent file's stamp is never the same twice. */
    public static function stamp(string $path): string
    {
        clearstatcache();
        $stat = @stat(WritablePaths::onDisk($path));
        return $stat === false || $stat['ctime'] >= time() - 1
            ? bin2hex(random_bytes(8))
            : "{$stat['ino']} {$stat['size']} {$stat['ctime']}";
    }

    public static function has(string $path): bool
    {
        $file = WritablePaths::onDisk($path);
        clearstatcache();
        return Key::isFolderMarker($path) ? is_dir(dirname($file)) : is_file($file) && !is_link($file);
    }

    /** Null if there is no such file. A marker is empty. */
    public static function md5(string $path): ?string
    {
        if (!self::has($path)) {
            return null;
        }
        return Key::isFolderMarker($path) ? md5('') : (@md5_file(WritablePaths::onDisk($path)) ?: null);
    }

    /** @return list<string> the writable files that this process has open. Loggers never close theirs. */
    public static function openFiles(): array
    {
        $paths = [];
        foreach (array_diff(scandir('/proc/self/fd', SCANDIR_SORT_NONE) ?: [], ['.', '..']) as $number) {
            $path = WritablePaths::ofFile((string) @readlink("/proc/self/fd/$number"));
            if ($path !== null && !Key::isPhp($path)) {
                $paths[] = $path;
            }
        }
        return $paths;
    }
}
