<?php

declare(strict_types=1);

namespace Mayfly\Media\WordPress;

use Mayfly\Media\Path;
use Mayfly\Settings\MediaSettings;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Paths;

/** Where WordPress takes the uploads folder to be, as a path and as a URL. */
final class UploadDir
{
    public static function register(): void
    {
        // Plugins that move files to a folder of their own start from this.
        add_filter('upload_dir', self::folder(...), PHP_INT_MIN);
        add_filter('attachment_url_to_postid', self::attachmentAtOldUrl(...), 10, 2);
    }

    /** The URL of the uploads folder on the site itself, which UrlHandler answers. */
    public static function onSite(): string
    {
        return content_url('uploads');
    }

    /** With a fallback, only the container knows which of two places has a file. */
    public static function forVisitors(): string
    {
        $public = MediaSettings::fallbackUrl() === null ? MediaSettings::publicUrl() : null;
        return $public === null ? self::onSite() : "$public/uploads";
    }

    /** The folder of the multisite's current site: empty for the main one, else with a slash before it. */
    public static function ofSite(): string
    {
        return is_multisite() && !(is_main_network() && is_main_site()) ? '/sites/' . get_current_blog_id() : '';
    }

    /**
     * Whatever the old host's upload_path was, its files are now at the top of the store.
     *
     * @param array<string, mixed> $folder
     * @return array<string, mixed>
     */
    private static function folder(array $folder): array
    {
        $root = WritablePaths::covers(WritablePaths::UPLOADS) ? Paths::SITE . '/' . WritablePaths::UPLOADS : Path::ROOT;
        [$path, $url, $month] = [$root . self::ofSite(), self::forVisitors() . self::ofSite(), $folder['subdir']];
        return ['basedir' => $path, 'path' => $path . $month, 'baseurl' => $url, 'url' => $url . $month] + $folder;
    }

    private static function attachmentAtOldUrl(mixed $id, mixed $url): mixed
    {
        // BucketUrls writes a plus sign so.
        if (!$id && str_contains((string) $url, '%2B')) {
            return attachment_url_to_postid(str_replace('%2B', '+', (string) $url));
        }
        $old = set_url_scheme(self::onSite() . '/', 'http');
        $url = set_url_scheme((string) $url, 'http');
        return !$id && self::forVisitors() !== self::onSite() && str_starts_with($url, $old)
            ? attachment_url_to_postid(substr($url, strlen($old . self::ofSite())))
            : $id;
    }
}
