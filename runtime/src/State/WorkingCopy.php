<?php

declare(strict_types=1);

namespace Mayfly\State;

use Mayfly\Mysql\Connection;
use Mayfly\Settings\Settings;
use Mayfly\Support\Files;
use Mayfly\Support\Json;
use Mayfly\Support\Paths;

/** A local folder with the site's database, and the table prefix and salts that go with it. */
final class WorkingCopy
{
    private const BUSY_SECONDS = 5;

    public function __construct(public readonly string $folder)
    {
    }

    public static function create(): self
    {
        $folder = Paths::RUN . '/copy-' . bin2hex(random_bytes(4));
        Files::makeFolder("$folder/pending");
        return new self($folder);
    }

    public function database(): string
    {
        return "$this->folder/site.sqlite";
    }

    /** @return array{tablePrefix: string, salts: array<string, string>} */
    public function facts(): array
    {
        return Json::decode((string) file_get_contents("$this->folder/facts.json"));
    }

    /** @param array<string, string> $salts */
    public function saveFacts(string $tablePrefix, array $salts): void
    {
        Files::write("$this->folder/facts.json", Json::encode(['tablePrefix' => $tablePrefix, 'salts' => $salts]));
    }

    /** On MySQL the folder has no database, and stands for the server's. */
    public function connect(): \PDO|Connection
    {
        return Settings::usesMysql() ? Connection::current() : $this->open();
    }

    /** Opens the database, and never creates it. */
    public function open(bool $isReadOnly = false): \PDO
    {
        $pdo = new \PDO('sqlite:' . $this->database(), null, null, [
            \PDO::SQLITE_ATTR_OPEN_FLAGS => $isReadOnly ? \PDO::SQLITE_OPEN_READONLY : \PDO::SQLITE_OPEN_READWRITE,
            \PDO::ATTR_TIMEOUT => self::BUSY_SECONDS,
        ]);
        $pdo->exec('PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0; PRAGMA cache_size = -256');
        return $pdo;
    }

    /** What SQLite finds wrong with the database, if anything. */
    public function damage(): ?string
    {
        try {
            $sqlite = $this->open();
            // The driver wrote CHECKs that call its own functions, and a row that breaks one is no damage.
            $sqlite->exec('PRAGMA ignore_check_constraints = ON');
            // The check reads every page, and takes a third of the time without a system call for each.
            $sqlite->exec('PRAGMA mmap_size = ' . (int) filesize($this->database()));
            $verdict = $sqlite->query('PRAGMA quick_check(1)')->fetchColumn();
            return $verdict === 'ok' ? null : (string) $verdict;
        } catch (\PDOException $error) {
            return $error->errorInfo[2] ?? $error->getMessage();
        }
    }

    public function remove(): void
    {
        Files::remove($this->folder);
    }
}
