<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Logging\Log;
use Mayfly\Mysql\Connection;
use Mayfly\Mysql\Tables;
use Mayfly\Protocol\RecordClient;
use Mayfly\Protocol\Salts;
use Mayfly\Settings\Settings;
use Mayfly\Settings\StoreSettings;
use Mayfly\Settings\WordPressSettings;
use Mayfly\State\Phase;
use Mayfly\State\State;
use Mayfly\State\WorkingCopy;
use Mayfly\Store\Client;
use Mayfly\Support\Failure;
use Mayfly\Support\Process;

/**
 * Runs a command where no site is running. With SQLite it works on a copy, writes nothing to the bucket, and displaces
 * nobody. With MySQL it works on the site itself.
 */
final class OneOffCommand
{
    /** @param list<string> $command */
    public static function run(array $command): int
    {
        try {
            $client = new Client(StoreSettings::privateStore());
            Volume::take();
            PhpConfig::apply();
            WritableFolders::provide();
            if (Settings::usesMysql()) {
                self::useMysql($client);
            } else {
                self::restoreCopy($client);
            }
            return (int) Process::start($command, null, [0 => STDIN])->finish(null);
        } catch (\Throwable $error) {
            Log::failure($error);
            return 1;
        }
    }

    private static function restoreCopy(Client $client): void
    {
        $record = (new RecordClient($client))->await()?->record;
        if ($record?->current() === null) {
            throw new Failure(
                "There is no site at $client->store.",
                'check the prefix in LITESTREAM_BUCKET.',
            );
        }
        $copy = WorkingCopy::create();
        (new CandidateBuilder($client))->fill($copy, $record, static fn (): null => null);
        StartupTasks::fitTables($copy, static fn (): null => null);
        StateWriter::save(new State(Phase::Copy, copy: $copy->folder));
        Log::warn('This is a copy: changes are thrown away. To keep them, run wp in the running container.');
    }

    /** The database may be empty, for the command may be the one that loads it. */
    private static function useMysql(Client $client): void
    {
        Connection::current()->await(static fn (): null => null);
        $prefix = Tables::prefix(Connection::current()) ?? WordPressSettings::tablePrefix() ?? 'wp_';
        $copy = WorkingCopy::create();
        $copy->saveFacts($prefix, Salts::read($client) ?? Salts::generate());
        StateWriter::save(new State(Phase::Mysql, copy: $copy->folder));
    }
}
