<?php

// Gives statements to Mayfly's driver twice, and to the driver's own class, and says what each did with them.

declare(strict_types=1);

return static function (array $statements): array {
    global $wpdb;
    $ours = $wpdb->get_driver();
    $stock = new WP_MySQL_On_SQLite('mysql-on-sqlite:path=' . FQDB . ';dbname=' . DB_NAME);
    $stock->setAttribute(PDO::ATTR_STRINGIFY_FETCHES, true);
    $stock->query("SET sql_mode = '{$ours->query('SELECT @@sql_mode')->fetchColumn()}'");
    // So that both begin with the same FOUND_ROWS().
    $stock->query('SELECT 1');
    $parser = (new ReflectionProperty(WP_MySQL_On_SQLite::class, 'mysql_parser'))->getValue($ours);
    $outcome = static function (WP_MySQL_On_SQLite $driver, string $sql) use ($parser): array {
        $parser->reset_tokens([]);
        try {
            $result = $driver->query($sql, PDO::FETCH_NUM);
            $columns = array_map($result->getColumnMeta(...), array_keys(array_fill(0, $result->columnCount(), 0)));
            $did = [$driver->get_last_sqlite_queries(), $columns, $result->fetchAll()];
        } catch (PDOException $error) {
            $did = $error->getMessage();
        }
        $wasParsed = (new ReflectionProperty(WP_Parser::class, 'tokens'))->getValue($parser) !== [];
        return [[$did, $driver->query('SELECT FOUND_ROWS()')->fetchColumn()], $wasParsed];
    };
    $found = ['different' => [], 'parsedAgain' => []];
    foreach ($statements as $sql) {
        foreach ([1, 2] as $turn) {
            [[$did, $wasParsed], [$expected]] = [$outcome($ours, $sql), $outcome($stock, $sql)];
            $did === $expected || $found['different'][] = [$sql, $turn, $did, $expected];
        }
        $wasParsed && $found['parsedAgain'][] = $sql;
    }
    return $found;
};
