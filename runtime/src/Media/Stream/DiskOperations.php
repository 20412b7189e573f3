<?php

declare(strict_types=1);

namespace Mayfly\Media\Stream;

use Mayfly\Media\Entry;
use Mayfly\Media\Location;
use Mayfly\Media\Path;
use Mayfly\Settings\WritablePaths;

/** What FileOperations does, for the writable folders among the uploads. So both spellings see the same files. */
final class DiskOperations
{
    public static function covers(string $path): bool
    {
        return WritablePaths::covers(WritablePaths::UPLOADS . "/$path");
    }

    /** @return list<string> the names in a folder of the stores' that are writable, or lead to one that is */
    public static function namesIn(string $folder): array
    {
        $prefix = rtrim(WritablePaths::UPLOADS . "/$folder", '/');
        $name = static fn (string $path): string => explode('/', substr($path, strlen($prefix) + 1))[0];
        return array_map($name, WritablePaths::below($prefix));
    }

    public static function find(string $path): ?Entry
    {
        $file = self::file($path);
        clearstatcache();
        $location = is_dir($file) ? Location::Folder : Location::Local;
        return file_exists($file) ? new Entry($path, $location, (int) filesize($file), (int) filemtime($file)) : null;
    }

    /** As elsewhere among the uploads, writing a file makes the folders above it. */
    public static function open(string $path, string $mode): OpenFile
    {
        if (is_dir(self::file($path))) {
            throw new FileError('Is a directory');
        }
        if ($mode[0] !== 'r' && !is_dir(dirname(self::file($path)))) {
            self::mkdir(Path::parent($path));
        }
        return new DiskFile(@fopen(self::file($path), "{$mode}e") ?: throw self::error(), $mode[0] === 'a');
    }

    public static function unlink(string $path): void
    {
        self::expect(@unlink(self::file($path)));
    }

    /** One of the two may be in the stores. As between two disks, a file can cross and a folder cannot. */
    public static function rename(string $path, string $to): void
    {
        if (self::covers($path) && self::covers($to)) {
            self::expect(@rename(self::file($path), self::file($to)));
        } elseif (is_dir(Path::file($path))) {
            throw new FileError('Invalid cross-device link');
        } else {
            self::expect(@copy(Path::file($path), Path::file($to)) && @unlink(Path::file($path)));
        }
    }

    public static function mkdir(string $path): void
    {
        self::expect(@mkdir(self::file($path), 0755, true));
    }

    public static function rmdir(string $path): void
    {
        if ($path === '' || !self::covers(Path::parent($path))) {
            throw new FileError('Device or resource busy');
        }
        self::expect(@rmdir(self::file($path)));
    }

    /** @return list<string> */
    public static function names(string $path): array
    {
        return array_values(array_diff(@scandir(self::file($path)) ?: throw self::error(), ['.', '..']));
    }

    public static function touch(string $path, ?int $time): void
    {
        self::expect(@touch(self::file($path), $time));
    }

    private static function file(string $path): string
    {
        return WritablePaths::onDisk(WritablePaths::UPLOADS . '/' . Path::unescape($path));
    }

    private static function expect(bool $isDone): void
    {
        if (!$isDone) {
            throw self::error();
        }
    }

    /** PHP's message ends with the system's. */
    private static function error(): FileError
    {
        return new FileError((string) preg_replace('/^.*: /s', '', error_get_last()['message'] ?? 'Failed'));
    }
}
