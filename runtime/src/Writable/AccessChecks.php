<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Settings\ImageMetadata;
use Mayfly\Support\Paths;

/**
 * Some plugins will not write in their own folder unless all of wp-content is writable, or code may be changed. Those
 * that the table of known plugins names are told that it is so. What they can really write stays the same.
 */
final class AccessChecks
{
    /** Stands in for is_writable(). */
    public static function isWritable(string $file): bool
    {
        if (!str_contains($file, "\0") && (new \SplFileInfo($file))->isWritable()) {
            return true;
        }
        return rtrim($file, '/') === Paths::SITE . '/wp-content' && self::isAskedByKnownPlugin();
    }

    /** The filter `file_mod_allowed`. */
    public static function mayChangeFiles(mixed $isAllowed): mixed
    {
        return $isAllowed ?: self::isAskedByKnownPlugin();
    }

    private static function isAskedByKnownPlugin(): bool
    {
        $checks = ['is_writable', 'is_writeable', 'wp_is_writable', 'wp_is_file_mod_allowed'];
        $isCheck = static fn (array $call): bool => in_array($call['function'], $checks, true);
        $calls = array_filter(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 6), $isCheck);
        $caller = (string) ((end($calls) ?: [])['file'] ?? '');
        [$folder, $known] = [[], ImageMetadata::get('checksAccess')];
        return preg_match('~^' . Paths::SITE . '/wp-content/plugins/([^/]+)/~', $caller, $folder)
            && is_array($known)
            && in_array($folder[1] ?? '', $known, true);
    }
}
