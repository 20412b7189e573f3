<?php

// `mayfly dev db`, run by `wp eval-file`. It speaks MySQL through $wpdb, so the SQLite driver's metadata stays true.

declare(strict_types=1);

namespace Mayfly\Local;

use WP_CLI;

require __DIR__ . '/statements.php';

$wpdb = $GLOBALS['wpdb'];
$wpdb->suppress_errors();
$interactive = !isset($args[0]) && stream_isatty(STDIN);

$typed = static function () use ($interactive): iterable {
    while (true) {
        echo $interactive ? 'sql> ' : '';
        $line = fgets(STDIN);
        if ($line === false || ($interactive && preg_match('/^\s*(exit|quit);?\s*$/i', $line))) {
            return;
        }
        yield $line;
    }
};

if ($interactive) {
    WP_CLI::log("MySQL's SQL, ended by a semicolon. Tables begin with $wpdb->prefix. Ctrl-D leaves.");
}
foreach (statements(isset($args[0]) ? [$args[0]] : $typed()) as $statement) {
    $count = $wpdb->query($statement);
    $rows = array_map(
        static fn (object $row): array => array_map(static fn ($cell) => $cell ?? 'NULL', (array) $row),
        $wpdb->last_result ?: [],
    );
    if ($count === false) {
        // The driver's message is a page of HTML, with the cause in the last box before a backtrace.
        $cause = preg_match('~.*<div[^>]*>(.*?)</div>\s*<p>Backtrace:~s', $wpdb->last_error, $box) ? $box[1] : null;
        WP_CLI::error(trim($cause ?? $wpdb->last_error), !$interactive);
    } elseif ($rows !== []) {
        WP_CLI\Utils\format_items('table', $rows, array_keys($rows[0]));
    } else {
        fwrite(STDERR, sprintf("OK, %d row%s\n", $wpdb->rows_affected, $wpdb->rows_affected === 1 ? '' : 's'));
    }
}
