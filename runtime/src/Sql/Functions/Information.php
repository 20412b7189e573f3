<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

use Mayfly\Sql\Session;
use Mayfly\Sql\SystemVariables;

/** MySQL's functions of the session and the server. */
final class Information
{
    public static function database(Session $session): string
    {
        return $session->currentDatabase;
    }

    public static function version(): string
    {
        return SystemVariables::VERSION;
    }

    /** For the plugins that know where they run. */
    public static function sqliteVersion(): string
    {
        return \SQLite3::version()['versionString'];
    }

    public static function user(): string
    {
        return 'root@localhost';
    }

    public static function connectionId(Session $session): int
    {
        return $session->id;
    }

    #[Gives(Gives::BIGINT)]
    public static function foundRows(Session $session): int
    {
        return $session->foundRows;
    }

    #[Gives(Gives::BIGINT)]
    public static function rowCount(Session $session): int
    {
        return $session->rowCount;
    }

    #[Volatile]
    #[Gives(Gives::BIGINT)]
    public static function lastInsertId(Session $session, ?int ...$given): ?int
    {
        if ($given === []) {
            return $session->lastInsertId;
        }
        $session->lastInsertId = $session->givenInsertId = $given[0] ?? 0;
        return $given[0];
    }

    #[Volatile]
    public static function sleep(float $seconds): int
    {
        usleep(max(0, (int) ($seconds * 1e6)));
        return 0;
    }

    #[Volatile]
    public static function getLock(Session $session, string $name, float $seconds): ?int
    {
        return $name === '' ? null : (int) $session->locks->acquire($name, $seconds, $session->id);
    }

    #[Volatile]
    public static function releaseLock(Session $session, string $name): ?int
    {
        return $session->locks->release($name) ? 1 : ($session->locks->holder($name) === null ? null : 0);
    }

    #[Volatile]
    public static function releaseAllLocks(Session $session): int
    {
        return $session->locks->releaseAll();
    }

    #[Volatile]
    public static function isFreeLock(Session $session, string $name): int
    {
        return (int) ($session->locks->holder($name) === null);
    }

    #[Volatile]
    public static function isUsedLock(Session $session, string $name): ?int
    {
        return $session->locks->holder($name);
    }
}
