<?php

/**
 * Plugin Name: Mayfly's loader
 * Description: Loads the must-use plugins that are folders.
 */

declare(strict_types=1);

// It comes last, since a file beside a folder may load it with a plain require. Plugins expect the global scope.
foreach (Mayfly\WordPress\MustUseFolders::mainFiles() as $mayflyMainFile) {
    require_once $mayflyMainFile;
}
