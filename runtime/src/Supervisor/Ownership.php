<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Durability\Acknowledger;
use Mayfly\Durability\CircuitBreaker;
use Mayfly\Durability\PendingMarker;
use Mayfly\Litestream\Backlog;
use Mayfly\Litestream\ControlSocket;
use Mayfly\Logging\Log;
use Mayfly\Protocol\Claim;
use Mayfly\Protocol\Pruner;
use Mayfly\Protocol\Record;
use Mayfly\Protocol\Retention;
use Mayfly\Protocol\Superseded;
use Mayfly\Settings\Settings;
use Mayfly\State\State;
use Mayfly\State\WorkingCopy;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Process;

/** The time for which a container owns the site: one epoch, from its publication on. */
final class Ownership
{
    /** For a sync, or a read or write of the record, while all is well. */
    private const STORE_SECONDS = 8;

    /** For each of the same while writes are refused. */
    private const RECOVERY_SECONDS = 5;

    /** Litestream ends an upload when the sync that began it runs out of time, and a large one would never arrive. */
    private const UPLOAD_SECONDS = 86400;

    private const BACKLOG_SECONDS = 2;
    private const RETRY_SECONDS = 1;
    private const FIRST_PRUNE_SECONDS = 2;

    /** The three steps of a stop. With the supervisor's wait for requests, they fit in Docker's 10 s. */
    private const DRAIN_SECONDS = 0.3;
    private const LAST_SYNC_SECONDS = 2;
    private const RELEASE_SECONDS = 2;

    private Deadline $poll;
    private Deadline $heartbeat;
    private Deadline $nextPrune;
    private Deadline $retry;
    private readonly StallDetector $stall;
    private ?Process $pruner = null;
    private bool $isRefusingWrites = false;

    public function __construct(
        public readonly Claim $claim,
        private readonly Process $litestream,
        private readonly WorkingCopy $copy,
        private readonly State $state,
    ) {
        $this->poll = Deadline::in(Settings::pollSeconds());
        $this->heartbeat = Deadline::in(Settings::heartbeatSeconds());
        // The first visitor goes first. A container that keeps starting new epochs must prune in each, however short.
        $this->nextPrune = Deadline::in($state->epoch === 0 ? self::FIRST_PRUNE_SECONDS : 0);
        $this->retry = Deadline::in(0);
        $this->stall = new StallDetector();
    }

    /**
     * @return bool false when replication has broken down, and needs a new epoch
     * @throws Superseded
     */
    public function tick(): bool
    {
        if (!$this->litestream->isRunning()) {
            Log::warn("Litestream ended by itself, with code {$this->litestream->exitCode()}.");
            return false;
        }
        $this->pruner?->isRunning();
        if (PendingMarker::collect($this->copy) || CircuitBreaker::isOpen()) {
            return !$this->retry->passed() || $this->recover();
        }
        try {
            $this->keepRecord();
        } catch (Failure $failure) {
            $this->refuseWrites($failure);
        }
        return true;
    }

    /** The last sync and the release. */
    public function release(): void
    {
        $isQuiet = Acknowledger::drain(Deadline::in(self::DRAIN_SECONDS));
        $txid = null;
        try {
            $txid = ControlSocket::sync($this->copy, $this->claim->epoch, Deadline::in(self::LAST_SYNC_SECONDS));
        } finally {
            $this->abandon();
            $release = static fn (Record $record): Record => $record->release($isQuiet ? $txid : null);
            $this->claim->change($release, Deadline::in(self::RELEASE_SECONDS));
        }
    }

    public function abandon(): void
    {
        // The pruner may finish: what it deletes can never be needed again.
        $this->litestream->kill();
    }

    private function keepRecord(): void
    {
        if ($this->heartbeat->passed()) {
            $this->renew(ControlSocket::sync($this->copy, $this->claim->epoch, Deadline::in(self::STORE_SECONDS)));
            Acknowledger::noteSync();
        } elseif ($this->poll->passed()) {
            $this->claim->confirm(Deadline::in(self::STORE_SECONDS));
            $this->poll = Deadline::in(Settings::pollSeconds());
        } elseif ($this->nextPrune->passed()) {
            $this->nextPrune = Deadline::in(Pruner::INTERVAL_SECONDS);
            $this->prune();
        }
    }

    private function renew(string $txid): void
    {
        $renew = static fn (Record $record): Record => $record->renew($txid);
        $this->claim->change($renew, Deadline::in(self::STORE_SECONDS));
        $this->heartbeat = Deadline::in(Settings::heartbeatSeconds());
        $this->poll = Deadline::in(Settings::pollSeconds());
    }

    private function prune(): void
    {
        $expired = Retention::expired($this->claim->record(), time(), Settings::historyDays());
        if ($expired) {
            $forget = static fn (Record $record): Record => $record->forget($expired);
            $this->claim->change($forget, Deadline::in(self::STORE_SECONDS));
        }
        $this->pruner?->kill();
        $this->pruner = Process::entry('sweep');
    }

    /** Acknowledges what requests could not. Writes are let in again only when that works. */
    private function recover(): bool
    {
        [$storeAnswers, $backlog] = [false, null];
        try {
            $this->claim->confirm(Deadline::in(self::RECOVERY_SECONDS));
            $storeAnswers = true;
            $backlog = Backlog::of($this->copy, $this->claim->epoch, Deadline::in(self::BACKLOG_SECONDS));
            // A long upload must not make the owner look gone.
            if ($this->heartbeat->passed() && $backlog !== null) {
                $this->renew(sprintf('%016x', $backlog->replicated));
            }
            $deadline = Deadline::in(self::RECOVERY_SECONDS);
            ControlSocket::sync($this->copy, $this->claim->epoch, $deadline, null, self::UPLOAD_SECONDS);
            $this->claim->confirm(Deadline::in(self::RECOVERY_SECONDS));
        } catch (Failure $failure) {
            $this->refuseWrites($failure);
            if ($storeAnswers && !$this->state->diskFull) {
                return !$this->stall->isStuck($backlog);
            }
            $this->stall->reset();
            return true;
        }
        PendingMarker::clearCollected($this->copy);
        CircuitBreaker::close();
        Acknowledger::noteSync();
        if ($this->isRefusingWrites) {
            Log::info('The S3 provider responds again: writes are accepted.');
        }
        $this->isRefusingWrites = false;
        $this->stall->reset();
        return true;
    }

    private function refuseWrites(Failure $failure): void
    {
        StopSignal::check();
        CircuitBreaker::open();
        if (!$this->isRefusingWrites) {
            Log::warn("Writes are refused for now. {$failure->getMessage()}");
        }
        $this->isRefusingWrites = true;
        $this->retry = Deadline::in(self::RETRY_SECONDS);
    }
}
