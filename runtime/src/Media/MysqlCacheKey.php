<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Mysql\Connection;
use Mayfly\Mysql\QueryError;
use Mayfly\State\ProcessContext;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;

/**
 * Keeps the cache true where several replicas change the stores. Each change puts a new stamp in MySQL, and a replica
 * that finds a stamp that it did not put there starts an empty cache under a new key.
 */
final class MysqlCacheKey
{
    /** How long another replica may keep a change to the same path waiting. */
    private const LOCK_SECONDS = 8;

    private static ?string $name = null;
    private static string $stamp = '';

    /** @var resource|null A shared lock, which keeps the key's folder from being removed. */
    private static mixed $use = null;

    /** A process looks once, and again before each change. */
    public static function current(): string
    {
        return self::$name ??= self::join();
    }

    /** @param callable(): void $work runs while no other replica changes that path */
    public static function change(string $path, callable $work): void
    {
        $database = Connection::current();
        if (!$database->lock("uploads/$path", self::LOCK_SECONDS)) {
            throw new Failure("Another container is still changing the upload $path.", 'try again.');
        }
        $isDone = false;
        try {
            if (self::readStamp() === null) {
                self::restamp();
            }
            self::$name = null;
            LocalCache::rekey();
            self::current();
            $work();
            $isDone = true;
        } finally {
            // Work that failed may have changed the store, and not the index.
            if (!$isDone || !self::advance()) {
                self::restamp();
                self::$name = null;
                LocalCache::rekey();
            }
            $database->unlock("uploads/$path");
        }
    }

    /** Makes every replica forget what it knows. */
    public static function restamp(): string
    {
        [$database, $table, $stamp] = [Connection::current(), self::table(), bin2hex(random_bytes(16))];
        $sql = "INSERT INTO $table (id, stamp) VALUES (1, '$stamp') ON DUPLICATE KEY UPDATE stamp = '$stamp'";
        try {
            $database->change($sql);
        } catch (QueryError $error) {
            if ($error->number !== QueryError::NO_TABLE) {
                throw $error;
            }
            $database->change("CREATE TABLE IF NOT EXISTS $table (id TINYINT PRIMARY KEY, stamp CHAR(32) NOT NULL)");
            $database->change($sql);
        }
        return $stamp;
    }

    /** This replica keeps its key, if the change was the only one since it looked. */
    private static function advance(): bool
    {
        [$table, $old, $new] = [self::table(), self::$stamp, bin2hex(random_bytes(16))];
        if (Connection::current()->change("UPDATE $table SET stamp = '$new' WHERE stamp = '$old'") !== 1) {
            return false;
        }
        Files::write(self::note(), "$new " . self::$name);
        return true;
    }

    private static function join(): string
    {
        $media = Files::makeFolder(ProcessContext::copy()->folder . '/media');
        // A dump that is being loaded would fail on a table or a row that a reader made, so it trusts no cache instead.
        self::$stamp = self::readStamp() ?? bin2hex(random_bytes(16));
        flock($turn = Files::open(self::note() . '.lock', 'c'), LOCK_EX);
        [$stamp, $name] = explode(' ', @file_get_contents(self::note()) ?: ' ');
        if ($stamp !== self::$stamp) {
            Files::write(self::note(), self::$stamp . ' ' . ($name = bin2hex(random_bytes(8))));
            foreach (array_diff(scandir($media), ['.', '..']) as $old) {
                $use = @fopen("$media/$old/use", 're');
                if (!$use || flock($use, LOCK_EX | LOCK_NB)) {
                    Files::remove("$media/$old");
                }
            }
        }
        flock(self::$use = Files::open(Files::makeFolder("$media/$name") . '/use', 'c'), LOCK_SH);
        fclose($turn);
        return $name;
    }

    private static function readStamp(): ?string
    {
        try {
            $stamp = Connection::current()->value('SELECT stamp FROM ' . self::table());
        } catch (QueryError $error) {
            if ($error->number !== QueryError::NO_TABLE) {
                throw $error;
            }
        }
        return preg_match('/^[0-9a-f]{32}\z/', $stamp ?? '') ? $stamp : null;
    }

    /** Holds the last stamp that this replica saw, and the key that goes with it. */
    private static function note(): string
    {
        return ProcessContext::copy()->folder . '/generation';
    }

    private static function table(): string
    {
        return '`' . ProcessContext::copy()->facts()['tablePrefix'] . 'mayfly_uploads`';
    }
}
