<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Logging\Log;
use Mayfly\Logging\Relay;
use Mayfly\PageCache\CacheManager;
use Mayfly\Settings\Settings;
use Mayfly\State\State;
use Mayfly\Support\Deadline;
use Mayfly\Support\Files;
use Mayfly\Support\Http;

/** The container's life, from its checks to its exit code. */
final class Supervisor
{
    /** With the backend's last sync and release, a stop stays within Docker's 10 s. */
    private const DRAIN_SECONDS = 4;

    private const TICK_SECONDS = 0.2;

    private ?Apache $apache = null;
    private ?DatabaseBackend $backend = null;
    private ?Cron $cron = null;
    private ?Relay $relay = null;

    private function __construct(private readonly State $state)
    {
    }

    public static function run(): int
    {
        $supervisor = new self(new State(id: bin2hex(random_bytes(8))));
        Http::abandonWhen(StopSignal::isRaised(...));
        $served = self::succeeds($supervisor->serve(...), excuse: StopSignal::isRaised(...));
        Http::abandonWhen(null);
        $stopped = self::succeeds($supervisor->stop(...), excuse: static fn (): bool => false);
        $supervisor->relay?->finish();
        return $served && $stopped ? 0 : 1;
    }

    private function serve(): never
    {
        Settings::check();
        $this->relay = Relay::start();
        Volume::take();
        PhpConfig::apply();
        StateWriter::save($this->state);
        $site = new ServedCopy($this->state);
        $this->backend = match (true) {
            Settings::usesMysql() => new MysqlBackend($this->state, $site),
            Settings::isTrial() => new TrialBackend($this->state, $site),
            default => new SqliteBackend($this->state, $site),
        };
        $writable = WritableFolders::start($this->state);
        $this->backend->prepare();
        StopSignal::check();
        $pageCache = CacheManager::start();
        $this->apache = Apache::start();
        $this->backend->begin();
        $this->cron = new Cron($this->state, $site);
        $uploads = new UploadsUpkeep($this->state);
        while (true) {
            StopSignal::check(self::TICK_SECONDS);
            $this->apache->check();
            $this->relay->check();
            $this->watchDisk();
            $this->backend->tick();
            $this->cron->tick();
            $uploads->tick();
            $writable?->tick();
            $site->tick();
            $pageCache?->tick($site->copy, $site->connection);
        }
    }

    private function watchDisk(): void
    {
        if (Files::isVolumeFull() !== $this->state->diskFull) {
            if ($this->state->diskFull) {
                WritableFolders::undoCutOffWrites();
            }
            $this->state->diskFull = !$this->state->diskFull;
            StateWriter::save($this->state);
            Log::warn($this->state->diskFull ? 'The disk is full: writes are refused.' : 'The disk has room again.');
        }
    }

    private function stop(): void
    {
        if ($this->apache !== null) {
            Log::info('Stopping.');
            $this->state->stopping = true;
            StateWriter::save($this->state);
            $deadline = Deadline::in(self::DRAIN_SECONDS);
            $this->apache->drain($deadline);
            $this->cron?->stop($deadline);
        }
        $this->backend?->end();
    }

    /** @param callable(): bool $excuse whether a failure only means that the work was cut short */
    private static function succeeds(callable $work, callable $excuse): bool
    {
        try {
            $work();
        } catch (\Throwable $error) {
            if (!$excuse()) {
                Log::failure($error);
                return false;
            }
        }
        return true;
    }
}
