<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Support\Files;
use Mayfly\Support\Paths;

/** The known files, and the paths at which something has happened since. All of a container's processes share it. */
final class Ledger
{
    public const FOLDER = Paths::RUN . '/writable-state';

    /** The events whose last time is noted: a change was stored, or one that was not stored yet was undone. */
    public const SAVED = 'saved';
    public const DISCARDED = 'discarded';

    private const BUSY_SECONDS = 10;
    private const LOCKS = 64;

    private static ?self $current = null;

    private readonly \PDO $pdo;

    private function __construct()
    {
        $options = [\PDO::ATTR_TIMEOUT => self::BUSY_SECONDS];
        $this->pdo = new \PDO('sqlite:' . self::FOLDER . '/ledger.sqlite', null, null, $options);
        $this->pdo->exec('PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;
            CREATE TABLE IF NOT EXISTS files (
                path TEXT PRIMARY KEY, stamp TEXT, size INT, md5 TEXT, etag TEXT
            ) WITHOUT ROWID;
            CREATE TABLE IF NOT EXISTS pending (path TEXT PRIMARY KEY, noted INT) WITHOUT ROWID;
            CREATE TABLE IF NOT EXISTS times (event TEXT PRIMARY KEY, at INT) WITHOUT ROWID');
    }

    public static function current(): self
    {
        return self::$current ??= new self();
    }

    /** A moment on a clock that all processes share, and that never goes back. */
    public static function now(): int
    {
        return (int) hrtime(true);
    }

    /** @return resource held while a file is stored or restored. Paths share locks, so hold one at most. */
    public static function lock(string $path): mixed
    {
        $lock = Files::open(self::FOLDER . '/lock-' . crc32($path) % self::LOCKS, 'c');
        flock($lock, LOCK_EX);
        return $lock;
    }

    /** @return array<string, KnownFile> those at a path and below it, by path */
    public function under(string $path): array
    {
        $files = [];
        $sql = 'SELECT * FROM files WHERE path = ? OR (path > ? AND path < ?)';
        foreach ($this->run($sql, [$path, "$path/", "{$path}0"]) as [$name, $stamp, $size, $md5, $etag]) {
            $files[(string) $name] = new KnownFile((string) $name, (string) $stamp, (int) $size, "$md5", "$etag");
        }
        return $files;
    }

    public function get(string $path): ?KnownFile
    {
        return $this->under($path)[$path] ?? null;
    }

    public function put(KnownFile $file): void
    {
        $values = [$file->path, $file->stamp, $file->size, $file->md5, $file->etag];
        $this->run('REPLACE INTO files VALUES (?, ?, ?, ?, ?)', $values);
    }

    /** For a file that was touched and not changed. It does nothing if the file has been stored again meanwhile. */
    public function restamp(KnownFile $file, string $stamp): void
    {
        $this->run('UPDATE files SET stamp = ? WHERE path = ? AND md5 = ?', [$stamp, $file->path, $file->md5]);
    }

    public function remove(string $path): void
    {
        $this->run('DELETE FROM files WHERE path = ?', [$path]);
    }

    /** @param list<string> $paths */
    public function addPending(array $paths, int $noted): void
    {
        foreach ($paths as $path) {
            $this->run('REPLACE INTO pending VALUES (?, ?)', [$path, $noted]);
        }
    }

    /** @return list<string> those that were noted in that time */
    public function pending(int $from, int $to): array
    {
        $rows = $this->run('SELECT path FROM pending WHERE noted > ? AND noted <= ? ORDER BY path', [$from, $to]);
        return array_map(static fn (array $row): string => (string) $row[0], $rows);
    }

    /** A path that was noted again after `$seen` stays pending. */
    public function clearPending(string $path, int $seen): void
    {
        $this->run('DELETE FROM pending WHERE path = ? AND noted <= ?', [$path, $seen]);
    }

    public function note(string $event): void
    {
        $this->run('REPLACE INTO times VALUES (?, ?)', [$event, self::now()]);
    }

    public function hasHappenedSince(string $event, int $moment): bool
    {
        return $this->run('SELECT 1 FROM times WHERE event = ? AND at > ?', [$event, $moment]) !== [];
    }

    /**
     * @param list<int|string> $values
     * @return list<list<int|string>>
     */
    private function run(string $sql, array $values): array
    {
        $query = $this->pdo->prepare($sql) ?: throw new \PDOException("The writable folders' ledger refused: $sql");
        $query->execute($values);
        /** @var list<list<int|string>> */
        return $query->fetchAll(\PDO::FETCH_NUM);
    }
}
