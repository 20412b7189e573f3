<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

// Sums have 15 digits, and an old json_encode() gives as many as `precision` says.
ini_set('precision', '17');
ini_set('serialize_precision', '17');

if (!function_exists('json_encode') || !function_exists('proc_open')) {
    fwrite(STDERR, "This PHP lacks json_encode or proc_open.\n");
    exit(1);
}

$site = new Site();
serve([
    'version' => 'phpversion',
    'real' => function (array $paths) {
        return array_map('realpath', $paths);
    },
    'entries' => __NAMESPACE__ . '\entries',
    'texts' => __NAMESPACE__ . '\texts',
    'find' => __NAMESPACE__ . '\findWordPress',
    'list' => __NAMESPACE__ . '\listFiles',
    'read' => __NAMESPACE__ . '\sendFiles',
    'config' => [$site, 'readConfig'],
    'options' => function ($table, array $names) use ($site) {
        return readOptions($site->database, $table, $names);
    },
    'dump' => function () use ($site) {
        return sendDump($site->database);
    },
]);
