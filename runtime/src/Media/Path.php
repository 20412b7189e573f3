<?php

declare(strict_types=1);

namespace Mayfly\Media;

/** Paths in the uploads folder, in the form that the stores' keys have: no slash at either end, and valid UTF-8. */
final class Path
{
    public const SCHEME = 'mayfly';

    /** The uploads folder, as WordPress and plugins see it. */
    public const ROOT = self::SCHEME . '://wp-content/uploads';

    /** The folder that holds the kept files from outside the uploads. It is hidden from the stream. */
    public const WRITABLE = '.writable';

    /** Plugins double slashes as they join paths. */
    private const SPELLINGS_OF_ROOT = '~^' . self::SCHEME . '://+wp-content/+uploads(?=/|\z)~';

    /** Skips each whole character but a control, and so matches each byte that a key cannot hold. */
    private const UNFIT = '/(?:[\x20-\x7E]|[\xC2-\xDF][\x80-\xBF]|\xE0[\xA0-\xBF][\x80-\xBF]|\xED[\x80-\x9F][\x80-\xBF]'
        . '|[\xE1-\xEC\xEE\xEF][\x80-\xBF]{2}|\xF0[\x90-\xBF][\x80-\xBF]{2}|[\xF1-\xF3][\x80-\xBF]{3}'
        . '|\xF4[\x80-\x8F][\x80-\xBF]{2})(*SKIP)(*FAIL)|./s';

    /** The path of a file name under ROOT, or null for any other. */
    public static function of(string $file): ?string
    {
        $root = [];
        $path = preg_match(self::SPELLINGS_OF_ROOT, $file, $root)
            ? self::clean(substr($file, strlen($root[0] ?? '')))
            : null;
        return str_starts_with("$path/", self::WRITABLE . '/') ? null : $path;
    }

    /** Null if it leads out of the folder. */
    public static function clean(string $relative): ?string
    {
        $names = [];
        foreach (array_diff(explode('/', $relative), ['', '.']) as $name) {
            if ($name !== '..') {
                $names[] = $name;
            } elseif (array_pop($names) === null) {
                return null;
            }
        }
        $escape = static fn (array $byte): string => sprintf('%%%02X', ord($byte[0]));
        return preg_replace_callback(self::UNFIT, $escape, implode('/', $names));
    }

    /** The file name that clean() has made this path of. */
    public static function unescape(string $path): string
    {
        $byte = static fn (array $escape): string => rawurldecode((string) $escape[0]);
        $name = (string) preg_replace_callback('/%(?!00)[0189A-F][0-9A-F]|%7F/', $byte, $path);
        return self::clean($name) === $path ? $name : $path;
    }

    public static function file(string $path): string
    {
        return rtrim(self::ROOT . "/$path", '/');
    }

    public static function parent(string $path): string
    {
        return substr($path, 0, (int) strrpos($path, '/'));
    }

    public static function name(string $path): string
    {
        return substr((string) strrchr("/$path", '/'), 1);
    }

    public static function join(string $folder, string $name): string
    {
        return ltrim("$folder/$name", '/');
    }
}
