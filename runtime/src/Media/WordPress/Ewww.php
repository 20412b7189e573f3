<?php

declare(strict_types=1);

namespace Mayfly\Media\WordPress;

use Mayfly\Media\Path;

/** EWWW Image Optimizer passes over any path with a scheme. So it is given a real copy of each new image. */
final class Ewww
{
    /** Where it optimises an attachment, unless that is turned off in its settings. */
    private const HOOK = 'wp_generate_attachment_metadata';
    private const CALLBACK = 'ewww_image_optimizer_resize_from_meta_data';

    /** The kind of image that it never converts to another format, which would change the file's name. */
    private const OUTSIDE_THE_LIBRARY = 4;

    public static function register(): void
    {
        add_filter(self::HOOK, self::optimiseAttachment(...), 16, 2);
    }

    private static function optimiseAttachment(mixed $metadata, mixed $id): mixed
    {
        if (!is_array($metadata) || !isset($metadata['file']) || has_filter(self::HOOK, self::CALLBACK) === false) {
            return $metadata;
        }
        $full = (string) get_attached_file((int) $id);
        if (Path::of($full) === null) {
            return $metadata;
        }
        $metadata['filesize'] = self::optimise($full, (int) $id, 'full');
        /** @var array<string, array{file: string}> $sizes */
        $sizes = $metadata['sizes'] ?? [];
        // @mago-expect analysis:non-existent-function
        $skipped = array_filter((array) ewww_image_optimizer_get_option('ewww_image_optimizer_disable_resizes_opt'));
        foreach (array_diff_key($sizes, $skipped) as $size => ['file' => $name]) {
            $metadata['sizes'][$size]['filesize'] = self::optimise(dirname($full) . "/$name", (int) $id, "$size");
        }
        return $metadata;
    }

    /** Gives the file's size afterwards. EWWW's record of it keeps a lossy method from being applied twice. */
    private static function optimise(string $file, int $id, string $size): int
    {
        /** @var \wpdb $wpdb */
        $wpdb = $GLOBALS['wpdb'];
        $records = "{$wpdb->prefix}ewwwio_images";
        $bytes = (int) @filesize($file);
        $isDone = "SELECT 1 FROM $records WHERE attachment_id = %d AND path = %s AND image_size = %d";
        if ($bytes === 0 || $wpdb->get_var($wpdb->prepare($isDone, $id, $file, $bytes))) {
            return $bytes;
        }
        $folder = RealFiles::temporaryFolder();
        $copy = "$folder/" . Path::name($file);
        if (!copy($file, $copy)) {
            return $bytes;
        }
        // @mago-expect analysis:non-existent-function
        ewww_image_optimizer($copy, self::OUTSIDE_THE_LIBRARY, false, true, $size === 'full');
        // It may have made a WebP twin too.
        foreach (array_diff(scandir($folder) ?: [], ['.', '..']) as $name) {
            copy("$folder/$name", dirname($file) . "/$name");
        }
        $wpdb->delete($records, ['attachment_id' => $id, 'path' => $file]);
        $record = ['path' => $file, 'attachment_id' => $id, 'gallery' => 'media', 'resize' => $size];
        // @mago-expect analysis:non-existent-function
        $wpdb->update($records, $record, ['path' => ewww_image_optimizer_relativize_path($copy)]);
        clearstatcache();
        return (int) filesize($file);
    }
}
