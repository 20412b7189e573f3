<?php

// Loads the classes under src/.

declare(strict_types=1);

spl_autoload_register(static function (string $class): void {
    if (str_starts_with($class, 'Mayfly\\')) {
        $file = __DIR__ . '/src/' . strtr(substr($class, strlen('Mayfly\\')), '\\', '/') . '.php';
        is_file($file) && require $file;
    }
});

require_once __DIR__ . '/file-functions.php';
