<?php

// Loads the classes under src/.

declare(strict_types=1);

spl_autoload_register(static function (string $class): void {
    if (str_starts_with($class, 'Mayfly\\')) {
        $file = __DIR__ . '/src/' . strtr(substr($class, strlen('Mayfly\\')), '\\', '/') . '.php';
        if (is_file($file)) {
            require $file;
        }
    }
});

if (!function_exists('realpath')) {
    require __DIR__ . '/file-functions.php';
    // They are still called when PHP has dropped its autoloader.
    array_map('class_exists', [
        'Mayfly\Media\Stream\FileFunctions', 'Mayfly\Media\Stream\Glob', 'Mayfly\Media\Path',
        'Mayfly\Settings\WritablePaths', 'Mayfly\Support\Paths',
    ]);
}

if (!function_exists('is_writable')) {
    require __DIR__ . '/access-functions.php';
    class_exists('Mayfly\Writable\AccessChecks');
}

if (!function_exists('mysqli_query') && extension_loaded('mysqli')) {
    require __DIR__ . '/mysqli-functions.php';
    class_exists('Mayfly\Sql\Mysqli\Procedural');
}
