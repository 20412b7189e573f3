<?php

declare(strict_types=1);

namespace Mayfly\Sql\Definitions;

use Mayfly\Sql\Schema\CatalogReader;

/** The version of SQLite's schema at which Upgrade last ran. With it, most starts need not look at the tables. */
final class FitMarker
{
    private const TABLE = '_wp_sqlite_global_variables';

    /** The number is that of Upgrade's rules. */
    private const NAME = 'mayfly_fitted_1';

    /** Never with a generated column, which an older image leaves stale without any change to the schema. */
    public static function isCurrent(\PDO $sqlite): bool
    {
        $sql = 'SELECT 1 FROM ' . self::TABLE . ", pragma_schema_version WHERE name = '" . self::NAME
            . "' AND CAST(value AS INTEGER) = schema_version AND NOT EXISTS (SELECT 1 FROM " . CatalogReader::PREFIX
            . "columns WHERE generation_expression <> '')";
        return (bool) ($sqlite->query($sql) ?: null)?->fetchColumn();
    }

    public static function set(\PDO $sqlite): void
    {
        $sqlite->exec(
            'INSERT OR REPLACE INTO ' . self::TABLE . " SELECT '" . self::NAME
                . "', schema_version FROM pragma_schema_version",
        );
    }
}
