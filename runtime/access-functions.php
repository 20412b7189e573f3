<?php

// In an image with a plugin that needs them, these take the place of PHP's own.

declare(strict_types=1);

use Mayfly\Writable\AccessChecks;

if (!function_exists('is_writable')) {
    function is_writable(mixed $filename): bool
    {
        return AccessChecks::isWritable((string) $filename);
    }

    function is_writeable(mixed $filename): bool
    {
        return AccessChecks::isWritable((string) $filename);
    }
}
