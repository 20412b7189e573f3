<?php

declare(strict_types=1);

namespace Mayfly\Media\Stream;

use Mayfly\Media\ErrorPolicy;
use Mayfly\Media\Path;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Paths;

/** What stands in for the file functions of PHP's that know no stream wrapper. On the disk they do as PHP's do. */
final class FileFunctions
{
    public static function realpath(string $file): string|false
    {
        $path = Path::of($file);
        if ($path !== null) {
            return file_exists($file) ? Path::file($path) : false;
        }
        if (str_contains($file, "\0")) {
            throw new \ValueError('realpath(): Argument #1 ($path) must not contain any null bytes');
        }
        // SplFileInfo drops the slash that asks for a folder.
        $real = str_ends_with($file, '/') && !is_dir($file) ? false : (new \SplFileInfo($file))->getRealPath();
        // Plugins check that what they are about to write or delete is inside the site.
        $writable = WritablePaths::ofFile((string) $real);
        return $writable === null ? $real : Paths::SITE . "/$writable";
    }

    /** A file that is to be renamed into the uploads folder must start there: rename() cannot cross over. */
    public static function tempnam(string $folder, string $prefix): string|false
    {
        $isUsable = $folder !== '' && is_dir($folder) && is_writable($folder);
        $folder = rtrim(($isUsable ? self::realpath($folder) : false) ?: sys_get_temp_dir(), '/');
        $file = "$folder/" . substr(basename($prefix), 0, 63) . bin2hex(random_bytes(6));
        $mask = umask(0077);
        $stream = fopen($file, 'x');
        umask($mask);
        return $stream && fclose($stream) ? $file : false;
    }

    /** @param resource|null $context */
    public static function filePutContents(string $file, mixed $data, int $flags, mixed $context): int|false
    {
        $mode = $flags & FILE_APPEND ? 'ab' : ($flags & LOCK_EX ? 'cb' : 'wb');
        $stream = fopen($file, $mode, (bool) ($flags & FILE_USE_INCLUDE_PATH), $context);
        if (!$stream || ($flags & LOCK_EX && !flock($stream, LOCK_EX))) {
            return false;
        }
        if ($mode === 'cb') {
            ftruncate($stream, 0);
        }
        $count = self::write($stream, $data);
        fclose($stream);
        return Path::of($file) !== null && ErrorPolicy::hasFailed() ? false : $count;
    }

    /** @param resource $stream */
    private static function write(mixed $stream, mixed $data): int|false
    {
        if (is_resource($data)) {
            return stream_copy_to_stream($data, $stream);
        }
        if (is_object($data) && !$data instanceof \Stringable) {
            return false;
        }
        $text = is_array($data) ? implode($data) : (string) $data;
        return fwrite($stream, $text) === strlen($text) ? strlen($text) : false;
    }
}
