<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Settings\ImageMetadata;

/** The filters that the table of known plugins gives those in this image. */
final class PluginHooks
{
    public static function register(): void
    {
        if (ImageMetadata::get('checksAccess')) {
            add_filter('file_mod_allowed', AccessChecks::mayChangeFiles(...));
        }
        $filters = ImageMetadata::get('filters');
        foreach (is_array($filters) ? $filters : [] as $hook => $value) {
            add_filter((string) $hook, static fn (): mixed => $value);
        }
    }
}
