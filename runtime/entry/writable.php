<?php

// Stores the changes to writable folders that were noted before the given time, and that no request has stored.

declare(strict_types=1);

require_once __DIR__ . '/../autoload.php';

exit(Mayfly\Writable\Changes::storeLeftovers((int) ($argv[1] ?? 0)) ? 0 : 1);
