<?php

// Prints the variables that give a PHP the site's settings, one a line, for the wp command.

declare(strict_types=1);

require_once __DIR__ . '/../autoload.php';

echo implode("\n", Mayfly\Supervisor\PhpConfig::assignments());
