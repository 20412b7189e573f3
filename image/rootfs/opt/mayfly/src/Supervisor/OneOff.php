<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Failure;
use Mayfly\Log;
use Mayfly\Phase;
use Mayfly\Process;
use Mayfly\Protocol\Records;
use Mayfly\Settings;
use Mayfly\State;
use Mayfly\Store\Client;
use Mayfly\WorkingCopy;

/** Runs a command where no site is running, on a copy. It writes nothing to the bucket, and displaces nobody. */
final class OneOff
{
    /** @param list<string> $command */
    public static function run(array $command): int
    {
        try {
            $client = new Client(Settings::privateStore());
            Volume::take();
            PhpSettings::apply();
            $record = (new Records($client))->read()?->record;
            $record?->current() ?? throw new Failure(
                "There is no site at $client->store.",
                'check the prefix in LITESTREAM_BUCKET.',
            );
            $copy = WorkingCopy::create();
            (new Candidates($client))->fill($copy, $record, static fn (): null => null);
            (new State(Phase::Copy, copy: $copy->folder))->save();
            Log::warn('This is a copy: changes are thrown away. To keep them, run wp in the running container.');
            return (int) Process::start($command, null, [0 => STDIN])->finish(null);
        } catch (\Throwable $error) {
            Log::failure($error);
            return 1;
        }
    }
}
