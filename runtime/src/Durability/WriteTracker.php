<?php

declare(strict_types=1);

namespace Mayfly\Durability;

use Mayfly\Logging\Log;
use Mayfly\Protocol\Superseded;
use Mayfly\State\ProcessContext;
use Mayfly\State\State;
use Mayfly\State\WorkingCopy;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;

/** This process's writes, to the database or to uploads, and whether they have been acknowledged. */
final class WriteTracker
{
    private static ?self $current = null;

    /** @var (\Closure(): void)|null */
    private ?\Closure $commitListener = null;

    /** @var (\Closure(): bool)|null */
    private ?\Closure $unreportedFinder = null;

    /** @var (\Closure(): void)|null */
    private ?\Closure $openFileFlusher = null;

    /** @var (\Closure(): void)|null */
    private ?\Closure $realFileStorer = null;

    private readonly ?ActionLink $link;
    private bool $hasWritten = false;
    private bool $isDirty = false;
    private bool $isConfirmed = false;
    private ?PendingMarker $pending = null;
    private ?\Throwable $failure = null;

    /** A failure that a visitor's page outlives. Its later writes are dropped, since they may name what failed. */
    private ?\Throwable $toleratedFailure = null;

    /** @param WorkingCopy|null $copy null where nothing is replicated, and so nothing waits */
    private function __construct(public readonly Caller $caller, private readonly ?WorkingCopy $copy)
    {
        $this->link = $caller === Caller::Visitor && $copy !== null ? ActionLink::current($copy) : null;
    }

    public static function current(): self
    {
        return self::$current ??= new self(
            Caller::current(),
            ProcessContext::isReplicated() ? ProcessContext::copy() : null,
        );
    }

    /** @param \Closure(): void $listener what holds the response back; called after each commit, and after fail() */
    public function onCommit(\Closure $listener): void
    {
        $this->commitListener = $listener;
    }

    /** @param \Closure(): bool $finder finds changes that were made without telling this class */
    public function findUnreportedWritesWith(\Closure $finder): void
    {
        $this->unreportedFinder = $finder;
    }

    /** @param \Closure(): void $flusher makes the writes that were put off, to files that are still open */
    public function flushOpenFilesWith(\Closure $flusher): void
    {
        $this->openFileFlusher = $flusher;
    }

    /** @param \Closure(): void $storer stores what has changed in the writable folders */
    public function storeRealFilesWith(\Closure $storer): void
    {
        $this->realFileStorer = $storer;
    }

    /**
     * Call before a write. One that could not be acknowledged is not made: the process ends here with a refusal.
     *
     * @return bool false if the write must not be made, since an earlier one of this process has failed
     */
    public function admit(bool $isTransient = false): bool
    {
        // The write may name a file that has just been written.
        if (!$isTransient) {
            $this->storeRealFiles();
        }
        if ($this->toleratedFailure !== null) {
            if ($this->link !== null && !$isTransient) {
                $this->refuse($this->toleratedFailure);
            }
            return false;
        }
        if ($this->failure !== null) {
            return $this->copy === null;
        }
        if ($this->ignores($isTransient) || $this->pending !== null) {
            return true;
        }
        try {
            if ($this->isPromised()) {
                $this->expectWritable();
                $this->confirmBeforeActing();
            }
            $this->pending = PendingMarker::mark($this->copy);
            $this->link?->markUnacknowledged();
        } catch (Failure | Superseded $why) {
            if ($this->isPromised()) {
                $this->refuse($why);
                exit(1);
            }
        }
        return true;
    }

    /** Call after a write. A transaction's writes are reported again when it commits. */
    public function noteWrite(bool $isTransient = false, bool $isCommitted = true): void
    {
        if (!$this->ignores($isTransient)) {
            $this->isDirty = $this->hasWritten = true;
            if ($isCommitted) {
                $this->tellCommitListener();
            }
        }
    }

    /** Call when a write failed for a reason that the code that asked for it is likely to overlook. */
    public function fail(\Throwable $why): void
    {
        if ($this->caller !== Caller::Visitor || ($this->link !== null && $this->pending !== null)) {
            $this->refuse($why);
        } else {
            $this->toleratedFailure ??= $why;
        }
    }

    public function hasWritten(): bool
    {
        return $this->hasWritten;
    }

    /** Waits until the writes so far are acknowledged. Returns null if the response may leave, else why it may not. */
    public function awaitAcknowledgement(): ?\Throwable
    {
        if ($this->failure === null) {
            $this->flushOpenFiles();
            $this->storeRealFiles();
        }
        $copy = $this->copy;
        if ($copy === null) {
            return $this->failure;
        }
        if ($this->failure !== null || !$this->mustWait($copy)) {
            return $this->failure;
        }
        [$this->isDirty, $this->isConfirmed] = [false, true];
        try {
            if ($this->caller === Caller::Command) {
                Acknowledger::acknowledgeWithRetries($copy, $this->budget()->deadline);
            } else {
                $this->acknowledge();
            }
            $this->pending?->clear();
            $this->link?->markAcknowledged();
        } catch (Failure | Superseded $why) {
            $this->failure = $this->isPromised() ? $why : null;
        }
        // A marker that was not cleared is now the supervisor's.
        $this->pending = null;
        return $this->failure;
    }

    /** Whether a response says that the writes are kept. A page is served even if its view counter's are not. */
    private function isPromised(): bool
    {
        return $this->caller !== Caller::Visitor || $this->link !== null;
    }

    private function budget(): WaitBudget
    {
        return WaitBudget::of($this->link === null ? $this->caller : Caller::FormSubmitter);
    }

    private function refuse(\Throwable $why): void
    {
        if ($this->failure === null) {
            $this->failure = $why;
            $this->tellCommitListener();
        }
    }

    public function tellCommitListener(): void
    {
        if ($this->commitListener !== null) {
            ($this->commitListener)();
        }
    }

    private function flushOpenFiles(): void
    {
        if ($this->openFileFlusher !== null) {
            ($this->openFileFlusher)();
        }
    }

    private function storeRealFiles(): void
    {
        if ($this->realFileStorer !== null && $this->failure === null && $this->toleratedFailure === null) {
            ($this->realFileStorer)();
        }
    }

    private function findsUnreportedWrites(): bool
    {
        return $this->unreportedFinder !== null && ($this->unreportedFinder)();
    }

    private function ignores(bool $isTransient): bool
    {
        return $this->copy === null || ($isTransient && $this->caller === Caller::Visitor);
    }

    private function mustWait(WorkingCopy $copy): bool
    {
        if ($this->findsUnreportedWrites() || $this->isDirty) {
            $this->hasWritten = true;
            return true;
        }
        // Saving a value that is already there writes nothing, yet what is there may be stale or unacknowledged.
        return !$this->isConfirmed && match ($this->caller) {
            Caller::Editor => true,
            Caller::FormSubmitter => PendingMarker::exist($copy),
            Caller::Visitor => $this->link?->isUnacknowledged() && PendingMarker::exist($copy),
            Caller::Command => PendingMarker::exist($copy)
                && !CircuitBreaker::isOpen()
                && State::read()->lostAt === null,
            default => false,
        };
    }

    private function expectWritable(): void
    {
        if ($this->awaitOwnership()->diskFull) {
            throw Files::diskFull();
        }
        CircuitBreaker::expectClosed();
    }

    private function awaitOwnership(): State
    {
        $budget = $this->budget();
        return Acknowledger::awaitOwnership($this->copy, $budget->deadline);
    }

    /** Cron and commands send mail and take payments, which a refusal afterwards would not undo. */
    private function confirmBeforeActing(): void
    {
        if ($this->hasWritten || !in_array($this->caller, [Caller::Command, Caller::WebCron], true)) {
            return;
        }
        $budget = $this->budget();
        try {
            Acknowledger::confirmOwnership(State::read(), $budget->deadline);
        } catch (Failure | Superseded $why) {
            // This has the supervisor look at once.
            CircuitBreaker::open();
            throw $why;
        }
    }

    private function acknowledge(): void
    {
        // A write that was let in gets its full wait, whatever has befallen others since.
        if (!$this->isPromised() || $this->pending === null) {
            $this->expectWritable();
        }
        $budget = $this->budget();
        try {
            Acknowledger::acknowledge($this->copy, $budget->deadline);
        } catch (Failure | Superseded $why) {
            // A visitor's short wait shows only that the store is slow. The supervisor finds out if it is worse.
            if ($this->isPromised() || $why instanceof Superseded) {
                CircuitBreaker::open();
            }
            Log::warn("A write was not acknowledged. {$why->getMessage()}");
            throw $why;
        }
    }
}
