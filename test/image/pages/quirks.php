<?php

// A must-use plugin for the page cache's tests. /quirk/NAME/ANYTHING is a page that behaves as NAME says.

// phpcs:disable PSR1.Files.SideEffects

declare(strict_types=1);

// An event may run twice, and must not undo a later one.
add_action('retitle', static function (int $id, string $title): void {
    strnatcmp($title, get_post($id)->post_title) > 0 && wp_update_post(['ID' => $id, 'post_title' => $title]);
}, 10, 2);

add_action('template_redirect', static function (): void {
    global $wpdb;
    if (!preg_match('~^/quirk/([\w-]+)/~', $_SERVER['REQUEST_URI'], $part)) {
        return;
    }
    status_header(200);
    header_remove('Cache-Control');
    header_remove('Expires');
    $quirks = [
        'plain' => static fn () => null,
        'table' => static fn () => print('value:' . $wpdb->get_var('SELECT value FROM own')),
        'transient' => static fn () => print('value:' . get_transient('value')),
        'upload' => static fn () => print('value:' . @file_get_contents(wp_get_upload_dir()['basedir'] . '/note.txt')),
        'large' => static fn () => print(base64_encode(random_bytes(300_000))),
        'headers' => static function (): void {
            header('Link: <https://a.example/caf%C3%A9>; rel="one"', false);
            header('Link: <https://b.example/>; rel="two"', false);
            header('X-Own: 100% "quoted" %{HOME}e');
            header('X-Frame-Options: DENY');
        },
        'cookie' => static fn () => setcookie('cart', '1'),
        'late-cookie' => static fn () => header_register_callback(static fn () => setcookie('cart', '1')),
        'no-cache' => 'nocache_headers',
        'constant' => static fn () => define('DONOTCACHEPAGE', true),
        'vary' => static fn () => header('Vary: Accept-Encoding, X-Size'),
        'vary-cookie' => static fn () => header('Vary: Cookie'),
        'brief' => static fn () => header('Cache-Control: max-age=60'),
        'variable' => static fn () => header('X-Own: ${LITESTREAM_SECRET_ACCESS_KEY}'),
        'mobile' => static fn () => print('value:' . (wp_is_mobile() ? 'phone' : 'desktop')),
        'mobile-table' => static fn ()
            => print('value:' . (wp_is_mobile() ? 'phone ' : 'desktop ') . $wpdb->get_var('SELECT value FROM own')),
        'user' => static fn () => wp_set_current_user(1),
        'nonce' => static fn () => [add_filter('nonce_life', static fn () => 600), wp_create_nonce()],
        'counter' => static fn () => update_option('views', get_option('views') + 1),
        'noise' => static fn () => set_transient('noise', uniqid()),
        'exit' => static fn () => exit('<html>half'),
    ];
    // What reads the request is in files of its own, since the cache judges a page by the files that it loads.
    ($quirks[$part[1]] ?? static fn () => require WP_CONTENT_DIR . "/parts/$part[1].php")();
    exit('<html>' . uniqid() . '</html>');
}, 0);
