<?php

declare(strict_types=1);

namespace Mayfly\Litestream;

use Mayfly\Settings\InheritedSettings;
use Mayfly\Settings\RoleSettings;
use Mayfly\Settings\Settings;
use Mayfly\Settings\StoreSettings;
use Mayfly\State\WorkingCopy;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;
use Mayfly\Support\Json;
use Mayfly\Support\Process;

/** Runs the litestream program. */
final class Litestream
{
    private const PROGRAM = '/usr/local/bin/litestream';

    /** Litestream's own HTTP timeout is a day. */
    public const RESTORE_SECONDS = 900;

    /** Removes what an earlier run left, which would make the next continue that run's epoch. */
    public static function reset(WorkingCopy $copy): void
    {
        Files::remove("$copy->folder/litestream");
        Files::makeFolder("$copy->folder/litestream");
    }

    /**
     * Turns the commits so far into local files, the first of which is the whole database. Says whether it could.
     *
     * @param callable(): void $meanwhile
     */
    public static function syncToDisk(WorkingCopy $copy, Deadline $deadline, callable $meanwhile): bool
    {
        $folder = "$copy->folder/litestream";
        // A replica in the folder of the local files has them all already, so nothing is copied.
        $replica = ['type' => 'file', 'path' => "$folder/meta"];
        Files::write("$folder/once.json", Json::encode([
            'logging' => ['level' => 'warn', 'type' => 'json'],
            'dbs' => [['path' => $copy->database(), 'meta-path' => "$folder/meta", 'replica' => $replica]],
        ]));
        $command = [self::PROGRAM, 'replicate', '-once', '-no-expand-env', '-config', "$folder/once.json"];
        return Process::start($command, InheritedSettings::forLitestream())->finish($deadline, $meanwhile) === 0;
    }

    /** Starts replicating a working copy to an epoch. After a reset, it begins with the whole database. */
    public static function replicate(StoreSettings $store, WorkingCopy $copy, int $epoch): Process
    {
        $folder = "$copy->folder/litestream";
        Files::write("$folder/config.json", Json::encode([
            'socket' => ['enabled' => true, 'path' => ControlSocket::path($copy, $epoch)],
            'logging' => ['level' => 'warn', 'type' => 'json'],
            // A moment is restored from the snapshot before it, so one more day is kept.
            'snapshot' => ['interval' => '24h', 'retention' => (Settings::historyDays() + 1) * 24 . 'h'],
            // Each check is two LISTs, which at the default of 15 s are most of an idle site's bill.
            'l0-retention-check-interval' => '1h',
            // Each level can cost a LIST each time, with nothing to merge. The first one's default is 30 s.
            'levels' => [['interval' => '5m'], ['interval' => '1h'], ['interval' => '6h']],
            'dbs' => [[
                'path' => $copy->database(),
                'meta-path' => "$folder/meta",
                'replica' => self::replica($store, "epochs/$epoch"),
            ]],
        ]));
        $command = [self::PROGRAM, 'replicate', '-no-expand-env', '-config', "$folder/config.json"];
        // Go's default of 100 holds some megabytes more for the container's life, and 25 adds 1 ms to each write.
        return Process::start($command, ['GOGC' => '50'] + self::environment($store));
    }

    /** Where a transaction's file waits to be sent. */
    public static function localFile(WorkingCopy $copy, int $txid): string
    {
        return sprintf('%s/litestream/meta/ltx/0/%016x-%016x.ltx', $copy->folder, $txid, $txid);
    }

    /** @return array<string, mixed> a replica in the store, as Litestream's configuration names one */
    public static function replica(StoreSettings $store, string $path): array
    {
        $where = ['bucket' => $store->bucket, 'path' => trim($store->prefix . $path, '/'), 'region' => $store->region];
        $server = ['endpoint' => $store->endpoint ?? '', 'force-path-style' => $store->isPathStyle];
        return ['type' => 's3', ...$where, ...$server];
    }

    /**
     * @param array<string, mixed> $replica
     * @param list<string> $options
     * @param callable(): void $meanwhile
     * @return string|null what went wrong, if anything
     */
    public static function restore(
        StoreSettings $store,
        array $replica,
        WorkingCopy $copy,
        array $options,
        callable $meanwhile,
    ): ?string {
        [$config, $log] = ["$copy->folder/restore.json", "$copy->folder/restore.log"];
        Files::write($config, Json::encode([
            'logging' => ['level' => 'error'],
            'dbs' => [['path' => $copy->database(), 'replica' => $replica]],
        ]));
        $command = [self::PROGRAM, 'restore', '-no-expand-env', '-config', $config, ...$options, $copy->database()];
        $process = Process::start($command, self::environment($store), [1 => ['file', $log, 'w'], ['redirect', 1]]);
        $code = $process->finish(Deadline::in(self::RESTORE_SECONDS), $meanwhile);
        $said = (string) file_get_contents($log);
        if ($code !== 0 && (str_contains($said, 'no space left') || disk_free_space($copy->folder) < 65536)) {
            throw new Failure('The disk is too small for the site\'s database.', 'give the container more space.');
        }
        return $code === 0 ? null : (trim(preg_replace('/^Error: |\s+Try:.*/s', '', $said)) ?: 'it did not finish');
    }

    /** Starts applying the files of a local replica to a database, as they appear. It never ends by itself. */
    public static function follow(string $replica, WorkingCopy $copy, string $log): Process
    {
        $options = ['-f', '-follow-interval', '5ms', '-o', $copy->database(), "file://$replica"];
        $output = [1 => Files::open($log, 'w'), ['redirect', 1]];
        // It allocates each page anew, and at Go's defaults a third of its work is to collect them.
        $env = ['GOGC' => '400', 'GOMEMLIMIT' => '64MiB'] + InheritedSettings::forLitestream();
        return Process::start([self::PROGRAM, 'restore', ...$options], $env, $output);
    }

    /** @return array<string, string> only what it needs, since any AWS_* variable would override the settings */
    private static function environment(StoreSettings $store): array
    {
        return [
            ...InheritedSettings::forLitestream(),
            ...($store->credentials === null ? RoleSettings::forLitestream() : [
                'AWS_ACCESS_KEY_ID' => $store->credentials->keyId,
                'AWS_SECRET_ACCESS_KEY' => $store->credentials->secret,
            ]),
        ];
    }
}
