<?php

// Fails the build unless Apache really runs PHP, with the extensions in $EXTENSIONS. The command line needs them too.
// phpcs:disable PSR1.Files.SideEffects -- One file, since it is also the page that Apache is asked for.

declare(strict_types=1);

namespace Mayfly\Provision;

/** @return list<string> What this PHP lacks. */
function lacking(): array
{
    $needs = [
        'PHP 8.2 or later (it has ' . PHP_VERSION . ')' => PHP_VERSION_ID >= 80200,
        'SQLite 3.37 or later' => !class_exists('SQLite3') || \SQLite3::version()['versionNumber'] >= 3037000,
        'the former names of time zones' => @timezone_open('Asia/Calcutta') !== false,
    ];
    foreach (array_filter(explode(' ', (string) getenv('EXTENSIONS'))) as $name) {
        $needs["the PHP extension $name"] = extension_loaded($name === 'opcache' ? 'Zend OPcache' : $name);
    }
    foreach (['inotifywait', 'pdftoppm'] as $program) {
        $needs["the program $program"] = is_executable("/usr/bin/$program");
    }
    $format = (string) getenv('IMAGE_FORMAT');
    $needs["$format support in GD"] = $format === '' || function_exists("image$format");
    return array_keys($needs, false, true);
}

/** @return list<string> What the PHP in Apache lacks, from a request for this file. */
function lackingInApache(): array
{
    $modules = '/usr/lib/apache2/modules';
    $php = glob("$modules/libphp*.so")[0] ?? null;
    if ($php === null || !is_executable('/usr/sbin/apache2')) {
        return ["Apache with mod_php (/usr/sbin/apache2 and $modules/libphp*.so)"];
    }
    $socket = stream_socket_server('tcp://127.0.0.1:0');
    $address = stream_socket_get_name($socket, false);
    fclose($socket);
    $command = ['setsid', '/usr/sbin/apache2', '-X', '-f', '/dev/null'];
    $directives = [
        "LoadModule mpm_prefork_module $modules/mod_mpm_prefork.so",
        "LoadModule authz_core_module $modules/mod_authz_core.so",
        "LoadModule php_module $php",
        "Listen $address",
        'ServerName localhost',
        'User #33',
        'Group #33',
        'PidFile /tmp/mayfly-check.pid',
        'ErrorLog "|/bin/cat"',
        'DocumentRoot ' . __DIR__,
        'SetHandler application/x-httpd-php',
    ];
    foreach ($directives as $directive) {
        array_push($command, '-C', $directive);
    }
    $apache = proc_open($command, [], $pipes);
    $deadline = time() + 60;
    do {
        usleep(50_000);
        $answer = @file_get_contents("http://$address/" . basename(__FILE__));
    } while ($answer === false && proc_get_status($apache)['running'] && time() < $deadline);
    proc_terminate($apache, 9);
    proc_close($apache);
    @unlink('/tmp/mayfly-check.pid');
    return json_decode((string) $answer) ?? ['an Apache that starts and runs PHP'];
}

if (PHP_SAPI !== 'cli') {
    exit(json_encode(lacking()));
}
$lacking = array_unique([...lacking(), ...lackingInApache()]);
if ($lacking !== []) {
    fwrite(STDERR, 'The base lacks ' . implode(', ', $lacking) . ".\n");
    exit(1);
}
