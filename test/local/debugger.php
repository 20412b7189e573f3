<?php

// A DBGp client, run in the site's container: php debugger.php URL FILE LINE VARIABLE. It prints what Xdebug sends.

declare(strict_types=1);

[, $url, $file, $line, $variable] = $argv;
$listener = stream_socket_server('tcp://127.0.0.1:9003');

file_get_contents($url);
$untriggered = @stream_socket_accept($listener, 0) !== false;

$request = popen('php -d xdebug.mode=off -r ' . escapeshellarg("readfile('$url/?XDEBUG_TRIGGER=1');"), 'r');
$xdebug = stream_socket_accept($listener, 60);
$receive = static fn (): string => stream_get_line($xdebug, 20, "\0") ? stream_get_line($xdebug, 1 << 20, "\0") : '';
$replies = [$receive()];
$commands = ["breakpoint_set -t line -f file://$file -n $line", 'run', "property_get -n $variable", 'detach'];
foreach ($commands as $command) {
    fwrite($xdebug, preg_replace('/^\w+/', '$0 -i ' . count($replies), $command) . "\0");
    $replies[] = $receive();
}
fclose($xdebug);
echo json_encode(['untriggered' => $untriggered, 'replies' => $replies, 'page' => stream_get_contents($request)]);
