<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Media\Path;
use Mayfly\Settings\WritablePaths;

/**
 * A kept file is stored as an upload: under its own name if it is among the uploads, and else in a hidden folder of
 * theirs, which is private. A folder is an empty file inside it. site/writable.ts has the same rules.
 */
final class Key
{
    public const FOLDER_MARKER = '.mayfly-folder';

    private const PHP = '/\.(php[0-9]?|phtml|phar|phps|pht)\z/i';

    public static function isKept(string $path): bool
    {
        return WritablePaths::keeps($path) === true
            && !self::isPhp($path)
            && !str_starts_with("$path/", WritablePaths::UPLOADS . '/' . Path::WRITABLE . '/');
    }

    public static function isPhp(string $path): bool
    {
        return preg_match(self::PHP, $path) === 1;
    }

    public static function isFolderMarker(string $path): bool
    {
        return Path::name($path) === self::FOLDER_MARKER;
    }

    public static function isUpload(string $path): bool
    {
        return str_starts_with("$path/", WritablePaths::UPLOADS . '/');
    }

    /** Its path among the uploads. */
    public static function of(string $path): string
    {
        $upload = self::isUpload($path) ? substr($path, strlen(WritablePaths::UPLOADS)) : Path::WRITABLE . "/$path";
        return (string) Path::clean($upload);
    }

    /** The reverse of of(). */
    public static function path(string $key): string
    {
        $name = Path::unescape($key);
        return str_starts_with($name, Path::WRITABLE . '/')
            ? substr($name, strlen(Path::WRITABLE) + 1)
            : WritablePaths::UPLOADS . "/$name";
    }
}
