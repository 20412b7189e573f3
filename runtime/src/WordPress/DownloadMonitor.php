<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Media\Path;
use Mayfly\Media\WordPress\S3Uploads;
use Mayfly\Media\WordPress\UploadDir;

/**
 * Download Monitor keeps each file as a URL. Where the uploads are a stream, it takes every URL to begin with their
 * base URL, and serves only from the folders on its list.
 */
final class DownloadMonitor
{
    /** Enough to reach back through wp_upload_dir(). */
    private const FRAMES = 6;

    public static function register(): void
    {
        add_action('plugins_loaded', static function (): void {
            if (defined('DLM_VERSION') && !S3Uploads::isBaked()) {
                add_filter('option_dlm_allowed_paths', self::allowUploads(...));
                add_filter('default_option_dlm_allowed_paths', self::allowUploads(...), PHP_INT_MAX);
                add_filter('upload_dir', self::folderForUrl(...), PHP_INT_MAX);
            }
        }, PHP_INT_MIN);
    }

    private static function allowUploads(mixed $paths): mixed
    {
        if (!is_array($paths)) {
            return $paths;
        }
        /** @var list<array{id: int|string, path_val: string}> $paths */
        $uploads = Path::ROOT . UploadDir::ofSite();
        if (!in_array($uploads, array_column($paths, 'path_val'), true)) {
            $id = max([0, ...array_map('intval', array_column($paths, 'id'))]) + 1;
            $paths[] = ['id' => $id, 'path_val' => $uploads, 'enabled' => true];
        }
        return $paths;
    }

    /**
     * @param array<string, mixed> $folder
     * @return array<string, mixed>
     */
    private static function folderForUrl(array $folder): array
    {
        /** @var list<array{function: string, args: list<mixed>}> $calls */
        $calls = debug_backtrace(0, self::FRAMES);
        $url = array_column($calls, 'args', 'function')['parse_file_path'][0] ?? null;
        $isUrl = is_string($url) && preg_match('~^(https?|ftp)://~', $url);
        if (!$isUrl || str_starts_with($url, (string) $folder['baseurl'])) {
            return $folder;
        }
        // Private files have such a URL, and so have all that were added before the site moved here.
        $onSite = UploadDir::onSite() . UploadDir::ofSite();
        if (str_starts_with($url, $onSite)) {
            return ['baseurl' => $onSite] + $folder;
        }
        // It is no upload, and is to be found as on any host.
        return ['basedir' => WP_CONTENT_DIR . '/uploads'] + $folder;
    }
}
