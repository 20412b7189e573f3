<?php

declare(strict_types=1);

namespace Mayfly\Media\WordPress;

use Mayfly\Media\Path;
use Mayfly\Media\Stream\StreamWrapper;
use Mayfly\Settings\ImageMetadata;

/** Puts WordPress's uploads folder in the stores. */
final class MediaHooks
{
    public static function register(): void
    {
        if (ImageMetadata::get('imageFormat')) {
            add_filter('image_editor_output_format', self::outputFormats(...), 0);
        }
        UploadHandler::register();
        if (S3Uploads::isBaked()) {
            S3Uploads::register();
            return;
        }
        stream_wrapper_register(Path::SCHEME, StreamWrapper::class);
        UploadDir::register();
        PrivateFiles::register();
        PrivacyExports::register();
        RealFiles::register();
        BucketUrls::register();
        Ewww::register();
        if (defined('WP_CLI')) {
            PrivacyCommands::register();
        }
    }

    /**
     * @param array<string, string> $formats
     * @return array<string, string>
     */
    private static function outputFormats(array $formats): array
    {
        $types = ['image/jpeg', 'image/png', ...array_keys($formats)];
        return array_fill_keys($types, 'image/' . ImageMetadata::get('imageFormat'));
    }
}
