<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/**
 * Runs a program, handing its output to `$receive` as it comes.
 *
 * @param string[] $command
 * @param array<string, string> $env Added to this process's own.
 * @param string $input
 * @param callable $receive
 * @return string|null What it said if it failed, or null.
 */
function run(array $command, array $env, $input, callable $receive)
{
    // escapeshellarg() drops the bytes that the locale does not know.
    $words = array_map(function ($word) {
        return "'" . str_replace("'", "'\\''", $word) . "'";
    }, $command);
    $env += array_filter($_SERVER, 'is_string');
    $streams = [['pipe', 'r'], ['pipe', 'w'], ['pipe', 'w']];
    $process = proc_open('exec ' . implode(' ', $words), $streams, $pipes, '/', $env);
    if (!$process) {
        return "$command[0] could not be started";
    }
    fwrite($pipes[0], $input);
    fclose($pipes[0]);
    $open = [$pipes[1], $pipes[2]];
    foreach ($open as $pipe) {
        stream_set_blocking($pipe, false);
        stream_set_read_buffer($pipe, 0);
    }
    $errors = '';
    while ($open) {
        $ready = $open;
        $none = null;
        stream_select($ready, $none, $none, null);
        foreach ($ready as $pipe) {
            $bytes = (string) fread($pipe, 1 << 16);
            if ($pipe === $pipes[1]) {
                $receive($bytes);
            } else {
                $errors .= $bytes;
            }
            if (feof($pipe)) {
                unset($open[array_search($pipe, $open, true)]);
            }
        }
    }
    $status = proc_close($process);
    return $status === 0 ? null : (trim($errors) ?: "$command[0] ended with status $status");
}

/**
 * Runs a program to its end.
 *
 * @param string[] $command
 * @param array<string, string> $env
 * @param string $input
 * @return array{0: string, 1: string|null} Its output, and what it said if it failed.
 */
function capture(array $command, array $env = [], $input = '')
{
    $output = '';
    $failure = run($command, $env, $input, function ($bytes) use (&$output) {
        $output .= $bytes;
    });
    return [$output, $failure];
}

/**
 * @param string[] $names
 * @return string|null The first that is on the PATH.
 */
function which(array $names)
{
    foreach (explode(':', getenv('PATH')) as $folder) {
        foreach ($names as $name) {
            if (is_executable("$folder/$name")) {
                return "$folder/$name";
            }
        }
    }
    return null;
}
