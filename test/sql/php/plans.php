<?php

// Runs some statements, and prints the steps of SQLite's plan for a query. support.ts gives the folder.

declare(strict_types=1);

namespace Mayfly\Test\Sql;

use Mayfly\Sql\Connection;
use Mayfly\Sql\Query\Compilation;
use Mayfly\Sql\Query\Queries;
use Mayfly\Sql\Query\Scope;
use Mayfly\Sql\Query\StoredOrder;
use Mayfly\Sql\Syntax\QueryParser;
use Mayfly\Sql\Syntax\Tokens;

require __DIR__ . '/load.php';

$options = json_decode(stream_get_contents(STDIN), flags: JSON_THROW_ON_ERROR);
new \WP_MySQL_On_SQLite("mysql-on-sqlite:path=$options->folder/site;dbname=site");
$connection = Connection::open("$options->folder/site", 'site');
array_map($connection->query(...), [...$options->setUp, $options->query]);

$compilation = new Compilation($connection->session, $connection->catalog, $connection->sqlite);
$query = StoredOrder::applied((new QueryParser(new Tokens($options->query)))->query(), $compilation);
$compiled = Queries::compile($query, new Scope($compilation));
echo json_encode(array_column($connection->sqlite->rows("EXPLAIN QUERY PLAN {$compiled->sql()}"), 3));
