<?php

declare(strict_types=1);

namespace Mayfly\Settings;

use Mayfly\Support\Paths;

/** The image's writable folders and files. Every path here is from the web root, with no slash at either end. */
final class WritablePaths
{
    public const UPLOADS = 'wp-content/uploads';

    /** @return list<array{path: string, keep: bool, isFile: bool}> each after those that hold it */
    public static function all(): array
    {
        /** @var list<array{path: string, keep: bool, isFile: bool}> */
        return ImageMetadata::get('writable') ?? [];
    }

    /** @return list<string> */
    public static function names(): array
    {
        return array_column(self::all(), 'path');
    }

    public static function covers(string $path): bool
    {
        return self::keeps($path) !== null;
    }

    /** Whether the innermost folder that holds the path is a kept one. Null if none holds it. */
    public static function keeps(string $path): ?bool
    {
        $keep = null;
        foreach (self::all() as $writable) {
            if (str_starts_with("$path/", "{$writable['path']}/")) {
                $keep = $writable['keep'];
            }
        }
        return $keep;
    }

    /** @return list<string> the writable paths below a folder */
    public static function below(string $folder): array
    {
        $isBelow = static fn (string $path): bool => $folder === '' || str_starts_with($path, "$folder/");
        return array_values(array_filter(self::names(), $isBelow));
    }

    /** Where the link in the web root leads. */
    public static function onDisk(string $path): string
    {
        return Paths::WRITABLE . "/$path";
    }

    /** The reverse of onDisk(). Null for a file that is elsewhere. */
    public static function ofFile(string $file): ?string
    {
        return str_starts_with($file, Paths::WRITABLE . '/') ? substr($file, strlen(Paths::WRITABLE) + 1) : null;
    }
}
