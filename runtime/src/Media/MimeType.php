<?php

declare(strict_types=1);

namespace Mayfly\Media;

/** A file's type by its name, from the table that Apache would use. */
final class MimeType
{
    private static ?string $table = null;

    public static function of(string $path): string
    {
        self::$table ??= (string) @file_get_contents('/etc/mime.types');
        $extension = preg_match('/\.(\w+)\z/', $path, $match) ? strtolower($match[1]) : null;
        $line = "/^([a-z]\\S+)\\h(?:.*\\h)?$extension(?:\\h|$)/m";
        return $extension !== null && preg_match($line, self::$table, $match) ? $match[1] : 'application/octet-stream';
    }

    /** Plugins rewrite their styles and data in place, while an edited image gets a new name. */
    public static function caching(string $type): string
    {
        return preg_match('~^(image|video|audio|font)/~', $type) ? 'max-age=604800' : 'no-cache';
    }
}
