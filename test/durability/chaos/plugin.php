<?php

// A must-use plugin for the chaos run. A key is `row:NAME`, `file:PATH` among the uploads, or `kept:PATH`, a real file
// under wp-content. An empty value means that there is none.
// /?chaos=KEY&value=VALUE sets one, and gives the value before. /?chaos-read=KEY,KEY gives their values.
// /chaos-page/KEY is a page that makes that stylesheet and then a row that names it, as page builders do.

declare(strict_types=1);

add_action('muplugins_loaded', static function (): void {
    $fileOf = static fn (string $key): ?string => match (substr($key, 0, 5)) {
        'file:' => wp_get_upload_dir()['basedir'] . '/' . substr($key, 5),
        'kept:' => WP_CONTENT_DIR . '/' . substr($key, 5),
        default => null,
    };
    $read = static function (string $key) use ($fileOf): string {
        $file = $fileOf($key);
        return trim((string) ($file === null ? get_option($key) : (is_file($file) ? file_get_contents($file) : '')));
    };
    // Like most plugins, it does not look at what the calls return.
    $write = static function (string $key, string $value) use ($fileOf): void {
        $file = $fileOf($key);
        $padded = str_pad($value, (int) ($_GET['size'] ?? 0));
        if ($file === null) {
            $value === '' ? delete_option($key) : update_option($key, $padded, false);
        } elseif ($value === '') {
            @unlink($file);
        } else {
            wp_mkdir_p(dirname($file));
            @file_put_contents($file, $padded);
        }
    };

    if (isset($_GET['chaos-read'])) {
        exit(json_encode(array_map($read, explode(',', $_GET['chaos-read']))));
    }
    if (isset($_GET['chaos'])) {
        $before = $read($_GET['chaos']);
        $write($_GET['chaos'], $_GET['value']);
        exit(json_encode($before));
    }
    if (preg_match('~^/chaos-page/(.+)$~', $_SERVER['REQUEST_URI'] ?? '', $part)) {
        $write($part[1], 'made');
        $write("row:$part[1]", 'made');
        exit('a page');
    }
});
