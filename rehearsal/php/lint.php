<?php

// Prints, as JSON, the errors that this PHP finds in compiling the files and folders that it is given.

declare(strict_types=1);

$files = [];
foreach (array_filter(array_slice($argv, 1), 'file_exists') as $path) {
    $all = is_dir($path) ? new RecursiveIteratorIterator(new RecursiveDirectoryIterator($path)) : [$path];
    foreach ($all as $file) {
        if (str_ends_with((string) $file, '.php') && is_file((string) $file)) {
            $files[] = (string) $file;
        }
    }
}

$php = [PHP_BINARY, '-n', '-d', 'memory_limit=-1', '-d', 'short_open_tag=' . (int) ini_get('short_open_tag'), '-l'];
[$errors, $pipes, $found] = [[], [], []];
// Before 8.3, it checks only the first file.
foreach (array_chunk($files, PHP_VERSION_ID >= 80300 ? 200 : 1) as $batch) {
    $process = proc_open([...$php, ...$batch], [1 => ['pipe', 'w']], $pipes) ?: exit(1);
    $output = (string) stream_get_contents($pipes[1] ?? exit(1));
    proc_close($process);
    preg_match_all('~^(?:Parse|Fatal) error: (.+) in (/.+) on line (\d+)$~m', $output, $found, PREG_SET_ORDER);
    foreach ($found as [, $message, $file, $line]) {
        $errors[] = ['message' => $message, 'file' => $file, 'line' => (int) $line];
    }
}
echo json_encode(['files' => count($files), 'errors' => $errors], JSON_INVALID_UTF8_SUBSTITUTE);
