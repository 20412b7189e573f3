<?php

// The first process of a rehearsal's container. It starts the site, and ends with its own input.

declare(strict_types=1);

require __DIR__ . '/src/Notes.php';
require __DIR__ . '/src/Relay.php';

Mayfly\Rehearsal\Notes::prepare();
$relay = new Mayfly\Rehearsal\Relay(sitePort: (int) $argv[1], storePort: (int) $argv[2]);
putenv('PHP_INI_SCAN_DIR=' . (string) getenv('PHP_INI_SCAN_DIR') . ':' . __DIR__);
$site = proc_open(['/usr/local/bin/mayfly-entrypoint', 'serve'], [['file', '/dev/null', 'r'], STDERR, STDERR], $pipes);
$relay->run(static fn (): bool => $site !== false && proc_get_status($site)['running']);
