<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Durability\CircuitBreaker;
use Mayfly\Logging\Log;
use Mayfly\Media\CachedPages;
use Mayfly\Settings\Settings;
use Mayfly\Settings\WritablePaths;
use Mayfly\State\Phase;
use Mayfly\State\State;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Process;
use Mayfly\Writable\ChangeFeed;
use Mayfly\Writable\Folders;
use Mayfly\Writable\Ledger;
use Mayfly\Writable\Restorer;
use Mayfly\Writable\Watcher;

/** Restores and watches the writable folders, and runs entry/writable.php for changes that no request has stored. */
final class WritableFolders
{
    /** How long a change is left to the request that made it. */
    private const GRACE_SECONDS = 2;

    private const LONGEST_PAUSE_SECONDS = 16;

    private readonly Watcher $watcher;
    private ?Process $run = null;
    private Deadline $nextCheck;
    private Deadline $nextOnMysql;
    private int $pause = 1;

    private function __construct(private readonly State $state)
    {
        $this->watcher = new Watcher(new ChangeFeed());
        $this->nextCheck = Deadline::in(self::GRACE_SECONDS);
        $this->nextOnMysql = Deadline::in(Settings::pollSeconds());
    }

    /** Null if the image has none. */
    public static function start(State $state): ?self
    {
        if (!self::provide()) {
            return null;
        }
        $folders = new self($state);
        $folders->watcher->tick();
        return $folders;
    }

    /** Makes and restores them, and says whether there are any. */
    public static function provide(): bool
    {
        if (WritablePaths::all() === []) {
            return false;
        }
        Folders::make();
        self::restore(false, static fn (): null => null);
        return true;
    }

    /**
     * @param bool $undoesLocalChanges for a container that was superseded, and so has refused its changes
     * @param \Closure(): void $meanwhile
     */
    public static function restore(bool $undoesLocalChanges, \Closure $meanwhile): void
    {
        $count = WritablePaths::all() === [] ? 0 : Restorer::run($undoesLocalChanges, $meanwhile);
        if ($count > 0) {
            CachedPages::changeWritable();
            Log::info("Restored files of the writable folders: $count.");
        }
    }

    /** Call before writes are let in again after a full disk, which may have left a stump in a stored file's place. */
    public static function undoCutOffWrites(): void
    {
        try {
            self::restore(true, StopSignal::check(...));
        } catch (Failure | \PDOException $why) {
            Log::warn("The writable folders could not be restored after the disk was full. {$why->getMessage()}");
        }
    }

    public function tick(): void
    {
        try {
            Folders::addListed();
            $this->watcher->tick();
            if (!$this->run?->isRunning() && $this->nextCheck->passed()) {
                $this->nextCheck = Deadline::in($this->pause);
                $this->storeLeftovers();
            }
            // On MySQL, other replicas write too.
            if ($this->state->phase === Phase::Mysql && $this->nextOnMysql->passed()) {
                $this->nextOnMysql = Deadline::in(Settings::pollSeconds());
                self::restore(false, StopSignal::check(...));
            }
        } catch (Failure | \PDOException $why) {
            // A full disk or a store's outage must not stop the site.
            StopSignal::check();
            if (!$this->state->diskFull) {
                Log::warn("The upkeep of the writable folders will be tried again. {$why->getMessage()}");
            }
        }
    }

    private function storeLeftovers(): void
    {
        $mayRun = $this->state->phase !== Phase::Superseded && !$this->state->diskFull && !CircuitBreaker::isOpen();
        $before = Ledger::now() - self::GRACE_SECONDS * 1_000_000_000;
        if (!$mayRun || Ledger::current()->pending(0, $before) === []) {
            $this->pause = 1;
            return;
        }
        $this->pause = $this->run?->exitCode() ? min(self::LONGEST_PAUSE_SECONDS, $this->pause * 2) : 1;
        $this->run = Process::entry('writable', [(string) $before]);
    }
}
