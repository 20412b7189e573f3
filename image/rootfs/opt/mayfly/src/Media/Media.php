<?php

declare(strict_types=1);

namespace Mayfly\Media;

/** Puts WordPress's uploads folder in the stores. */
final class Media
{
    public static function register(): void
    {
        Options::publicUrl() === null || add_filter('upload_dir', static function (array $folder): array {
            $base = Options::publicUrl() . '/uploads' . strstr($folder['baseurl'], '/sites/');
            return ['baseurl' => $base, 'url' => $base . $folder['subdir']] + $folder;
        }, PHP_INT_MIN);
    }
}
