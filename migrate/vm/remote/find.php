<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/**
 * The copies of WordPress in or just under the folders that match, each with the wp-config.php that it would load.
 *
 * @param string[] $patterns
 * @return array[]
 */
function findWordPress(array $patterns)
{
    $found = [];
    foreach ($patterns as $pattern) {
        $pattern = preg_replace('#^~(?=/|$)#', addcslashes(getcwd(), '\\$'), $pattern);
        foreach (glob($pattern) ?: [] as $folder) {
            $found += findUnder($folder, 3);
        }
    }
    return array_values($found);
}

/**
 * @param string $folder
 * @param int $depth
 * @return array<string, array>
 */
function findUnder($folder, $depth)
{
    $found = [];
    if (is_file("$folder/wp-load.php") && is_file("$folder/wp-includes/version.php")) {
        $root = realpath($folder);
        $found[$root] = ['root' => $root, 'config' => configOf($root)];
    }
    $names = $depth > 0 && is_dir($folder) ? scandir($folder) : [];
    foreach ($names ?: [] as $name) {
        if (!preg_match('/^(\.|wp-(admin|includes|content)$|node_modules$|uploads$)/', $name)) {
            $found += findUnder("$folder/$name", $depth - 1);
        }
    }
    return $found;
}

/**
 * @param string $root
 * @return string|null
 */
function configOf($root)
{
    $above = dirname($root);
    if (file_exists("$root/wp-config.php") || is_link("$root/wp-config.php")) {
        return "$root/wp-config.php";
    }
    $isAbove = file_exists("$above/wp-config.php") && !file_exists("$above/wp-settings.php");
    return $isAbove ? "$above/wp-config.php" : null;
}
