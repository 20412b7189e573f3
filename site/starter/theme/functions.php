<?php

declare(strict_types=1);

add_action('wp_enqueue_scripts', static function (): void {
    // The version changes with the contents, so that browsers fetch each edit.
    $version = substr((string) md5_file(get_stylesheet_directory() . '/style.css'), 0, 8);
    wp_enqueue_style(get_stylesheet(), get_stylesheet_uri(), [], $version);
});
