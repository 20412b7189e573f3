<?php

// Runs in wp-config.php, in a rehearsal alone. No image holds this folder: it is copied into the container.

declare(strict_types=1);

foreach (['Notes', 'Probe', 'LeftOut', 'Watch', 'Survey', 'SamplePages', 'Administrator', 'Events'] as $mayflyClass) {
    require_once __DIR__ . "/src/$mayflyClass.php";
}
require_once ABSPATH . 'wp-includes/plugin.php';

Mayfly\Rehearsal\Probe::begin();
