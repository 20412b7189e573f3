<?php

// `feed.php PIPE BYTES` copies that much of its input, a file that is still being written, to a named pipe.

declare(strict_types=1);

const CHUNK_BYTES = 64 * 1024;
const INPUT_PAUSE_MICROSECONDS = 2000;

/** Less than the reader takes to empty a full pipe. */
const PIPE_PAUSE_MICROSECONDS = 100;

$pipe = fopen($argv[1], 'w') ?: exit(1);
// A writer that blocks is woken for each page that the reader takes, and at the reader's cost.
stream_set_blocking($pipe, false);
stream_set_read_buffer(STDIN, 0);
$unsent = '';
for ($left = (int) $argv[2]; $left > 0; $left -= $sent) {
    if ($unsent === '') {
        $unsent = (string) fread(STDIN, min($left, CHUNK_BYTES));
    }
    $sent = @fwrite($pipe, $unsent);
    if ($sent === false) {
        exit(1);
    }
    if ($unsent === '') {
        usleep(INPUT_PAUSE_MICROSECONDS);
    } elseif ($sent < strlen($unsent)) {
        usleep(PIPE_PAUSE_MICROSECONDS);
    }
    $unsent = substr($unsent, $sent);
}
