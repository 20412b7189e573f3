<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/**
 * Sends the dump, as gzip members if PHP has zlib.
 *
 * @return array The digests of its tables, and what the server says of them.
 */
function sendDump(Database $database)
{
    list($views, $definitions, $hasNoSnapshots) = survey($database);
    $witness = new Witness($database);
    $options = array_map([$database, 'without'], $views);
    $digests = [];
    $reader = new DumpReader(
        function ($table, $create) use (&$digests) {
            $digests[$table] = new Digest($create);
        },
        function ($table, array $row) use (&$digests) {
            $digests[$table]->add($row);
        }
    );
    $batch = '';
    $receive = function ($bytes) use ($reader, $witness, &$batch, &$digests) {
        $reader($bytes);
        $batch .= $bytes;
        if (strlen($batch) >= 1 << 20) {
            sendCompressed($batch);
            sendProgress($digests, $witness);
            $batch = '';
        }
    };
    $snapshot = array_merge($options, ['--single-transaction']);
    $failure = $database->dump($hasNoSnapshots ? array_merge($options, ['--lock-tables']) : $snapshot, [], $receive);
    if (!$digests && preg_match('/(1044|1142).* LOCK TABLES/s', (string) $failure)) {
        warn(
            'The database has MyISAM tables, and its user may not lock them, so they were read one after another. ' .
            'Have nobody edit the site during the last run.'
        );
        $batch = '';
        $failure = $database->dump($snapshot, [], $receive);
    }
    if ($failure !== null) {
        throw dumpFailure($failure);
    }
    sendCompressed($batch . implode('', $definitions));
    sendProgress($digests, $witness);
    $tables = [];
    foreach ($digests as $table => $digest) {
        $tables[] = ['table' => (string) $table, 'rows' => $digest->rows, 'columns' => (object) $digest->sums];
    }
    $leftBehind = array_values(array_diff($views, array_keys($definitions)));
    return ['tables' => $tables, 'views' => $leftBehind, 'verdict' => $witness->judge($digests)];
}

/**
 * @param array<string, Digest> $digests Of what has been sent.
 * @return void
 */
function sendProgress(array $digests, Witness $witness)
{
    sendJson('p', ['rows' => Digest::rowsIn($digests), 'total' => $witness->rows()]);
}

/**
 * Some options of the site, read with mysqldump since PHP's command line may lack mysqli.
 *
 * @param string $table
 * @param string[] $names
 * @return object
 */
function readOptions(Database $database, $table, array $names)
{
    $options = [];
    $reader = new DumpReader(function () {
    }, function ($table, array $row) use (&$options) {
        $options[$row['option_name']] = asUtf8($row['option_value']);
    });
    $where = "--where=option_name IN ('" . implode("','", $names) . "')";
    $failure = $database->dump(['--skip-lock-tables', '--skip-triggers', $where], [$table], $reader);
    if ($failure !== null) {
        throw dumpFailure($failure);
    }
    return (object) $options;
}

/**
 * The views come from here, and not from the dump itself, which would fail at one that the site's user may not read.
 *
 * @return array{0: string[], 1: array<string, string>, 2: bool} All the views, the SQL of those that could be read, and
 *     whether some table's engine has no snapshots.
 */
function survey(Database $database)
{
    $schema = '';
    $options = ['--no-data', '--force', '--skip-lock-tables', '--skip-triggers'];
    $failure = $database->dump($options, [], function ($bytes) use (&$schema) {
        $schema .= $bytes;
    });
    $name = DumpReader::NAME;
    preg_match_all("/^-- Temporary \\w+ structure for view $name/m", $schema, $shown);
    preg_match_all("/execute '[a-z ]+$name': (?:SHOW VIEW|View )/i", (string) $failure, $refused);
    $views = array_values(array_unique(array_map([DumpReader::class, 'unquote'], array_merge($shown[1], $refused[1]))));
    $hasNoSnapshots = preg_match('/^\) ENGINE=(MyISAM|Aria|MRG_MyISAM|ARCHIVE|CSV)\b(?!.*\*\/;$)/mi', $schema);
    return [$views, viewDefinitions($schema), (bool) $hasNoSnapshots];
}

/**
 * @param string $schema mysqldump's output.
 * @return array<string, string> By name, each view's statements, with the character set that it is written in.
 */
function viewDefinitions($schema)
{
    $definitions = [];
    foreach (array_slice(explode("\n-- Final view structure for view ", $schema), 1) as $section) {
        $end = strrpos($section, '= @saved_col_connection */;');
        if ($end !== false && preg_match('/^' . DumpReader::NAME . '/', $section, $match)) {
            $statements = substr($section, strlen($match[0]), $end - strlen($match[0]));
            $definitions[DumpReader::unquote($match[1])] = "$statements= @saved_col_connection */;\n";
        }
    }
    return $definitions;
}

/**
 * @param string $bytes
 * @return void
 */
function sendCompressed($bytes)
{
    send('d', function_exists('gzencode') ? gzencode($bytes, 3) : $bytes);
}

/**
 * @param string $said
 * @return Failure
 */
function dumpFailure($said)
{
    $isLogin = preg_match('/\b(104[459]|1698|200[2-5])\b/', $said);
    return new Failure(
        "The database could not be dumped. $said",
        $isLogin
            ? 'check that the database is running, and that the DB_ settings in wp-config.php are the ones in use.'
            : 'fix what the message names, and run the command again.'
    );
}
