<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Logging\Log;
use Mayfly\Protocol\Salts;
use Mayfly\Settings\InstallSettings;
use Mayfly\Settings\Settings;
use Mayfly\State\Phase;
use Mayfly\State\State;
use Mayfly\State\WorkingCopy;
use Mayfly\Support\Failure;
use Mayfly\Support\Localhost;

/** A site with no bucket, which goes when its container does. */
final class TrialBackend implements DatabaseBackend
{
    public function __construct(private readonly State $state, private readonly ServedCopy $site)
    {
    }

    public function prepare(): void
    {
        if (!Localhost::is(Settings::siteHost())) {
            throw new Failure(
                'A trial keeps nothing, so it runs only on localhost, and SITENAME is ' . Settings::siteUrl() . '.',
                'set LITESTREAM_BUCKET and its keys for a real site, or leave SITENAME out.',
            );
        }
        $copy = WorkingCopy::create();
        if (InstallSettings::databaseFile() === null) {
            $this->offerLogin();
            Seed::install($copy, Salts::generate(), StopSignal::check(...));
        } else {
            Seed::fromFile($copy, Salts::generate());
        }
        StartupTasks::upgrade($copy, StopSignal::check(...));
        StartupTasks::boot($copy, StopSignal::check(...));
        $this->site->use($copy);
    }

    public function begin(): void
    {
        $this->state->phase = Phase::Trial;
        StateWriter::save($this->state);
        Log::warn('Serving a trial at ' . Settings::siteUrl() . '. Nothing is kept when this container goes.');
    }

    public function tick(): void
    {
    }

    public function end(): void
    {
    }

    private function offerLogin(): void
    {
        $password = InstallSettings::makeUpAdmin();
        if ($password !== null) {
            Log::info('Log in to the trial as ' . InstallSettings::adminUser() . " with the password $password");
        }
    }
}
