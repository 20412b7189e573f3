<?php

declare(strict_types=1);

namespace Mayfly\Cli;

use Mayfly\Mysql\Connection;
use Mayfly\Mysql\QueryError;
use Mayfly\Supervisor\MysqlBackend;
use Mayfly\Support\Deadline;
use Mayfly\WordPress\ObjectCache;
use WP_CLI;

/** `wp db import` on MySQL. It starts no WordPress, so the database may be empty. */
final class MysqlImport
{
    /** One of a dump's statements may index a whole table. */
    private const STATEMENT_SECONDS = 86400;

    /** A replica that is starting holds the lock while it upgrades the schema. */
    private const LOCK_SECONDS = 900;

    private const CACHE_FLUSH_SECONDS = 60;

    /** @param resource $input */
    public static function run(mixed $input): void
    {
        $database = new Connection(timeoutSeconds: self::STATEMENT_SECONDS);
        $line = null;
        try {
            // No replica starts on half of the dump.
            if (!$database->lock(MysqlBackend::LOCK, self::LOCK_SECONDS)) {
                WP_CLI::error('One of the site\'s containers is still starting. Nothing was changed.');
            }
            $database->rows("SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0");
            foreach (StatementSplitter::read($input, keepsVersioned: true) as $line => $statement) {
                // The dump goes into the site's database, whichever it came from.
                if (!preg_match('~^(USE\s|(/\*!\d+\s*)?(CREATE|DROP)\s+DATABASE)~i', $statement)) {
                    $database->rows($statement);
                }
            }
            $database->rows('COMMIT');
        } catch (QueryError $error) {
            WP_CLI::error($line === null ? "{$error->getMessage()}\nTry: $error->advice" : (
                "The statement that ends on line $line failed: $error->reason. Those before it have run.\n"
                    . 'Try: fix the dump, and import all of it again.'
            ));
        }
        ObjectCache::flush()?->finish(Deadline::in(self::CACHE_FLUSH_SECONDS));
    }
}
