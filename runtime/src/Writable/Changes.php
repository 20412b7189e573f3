<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Durability\Caller;
use Mayfly\Durability\WriteTracker;
use Mayfly\Media\ChangeGuard;
use Mayfly\Media\ErrorPolicy;
use Mayfly\Settings\InheritedSettings;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;

/**
 * Has a request or a command store its changes to the writable folders, before each of its other writes and before it
 * is acknowledged. No event says which process made it, so it stores all that have happened while it ran.
 */
final class Changes
{
    /** A page is not held up for long by what others write. The supervisor stores the rest. */
    private const VISITOR_SECONDS = 2;

    private ?ChangeFeed $feed = null;

    /** @param int $since what happened before this is not this process's, or is stored already */
    private function __construct(private readonly WriteTracker $writes, private int $since)
    {
    }

    public static function follow(WriteTracker $writes): void
    {
        if (WritablePaths::all() === [] || InheritedSettings::copyInPreparation() !== null) {
            return;
        }
        $changes = new self($writes, Ledger::now());
        $writes->storeRealFilesWith($changes->store(...));
        // Registered during the shutdown, it comes after the hooks of WordPress and its plugins.
        register_shutdown_function(register_shutdown_function(...), $changes->storeLate(...));
    }

    /** What no request has stored: its own failed, was killed or left a program running. */
    public static function storeLeftovers(int $before): bool
    {
        ErrorPolicy::guard(static fn () => self::save(0, $before, [], null), isWrite: true);
        return WriteTracker::current()->awaitAcknowledgement() === null;
    }

    /** @param list<string> $others */
    private static function save(int $from, int $to, array $others, ?Deadline $deadline): void
    {
        [$seen, $pending] = [Ledger::now(), Ledger::current()->pending($from, $to)];
        Saver::save([...$pending, ...$others], $deadline);
        foreach ($pending as $path) {
            Ledger::current()->clearPending($path, $seen);
        }
    }

    private function store(): void
    {
        // The headers of an empty response leave after PHP has dropped its autoloader, and after storeLate().
        if (spl_autoload_functions() !== []) {
            ChangeGuard::whileResponding(fn () => ErrorPolicy::guard($this->storePending(...), isWrite: true));
        }
    }

    /** With no buffer left, nothing else would look again. */
    private function storeLate(): void
    {
        if (ob_get_level() === 0 || $this->writes->caller === Caller::Command) {
            $this->store();
            $this->writes->tellCommitListener();
        }
    }

    /** A save that is repeated after a failure may find its file there already, and write nothing. */
    private function storeEarlierChanges(): void
    {
        try {
            self::save(0, $this->since, [], null);
        } catch (Failure $failure) {
            if (!Saver::isLasting($failure)) {
                throw $failure;
            }
        }
    }

    private function storePending(): void
    {
        if ($this->feed === null && $this->writes->caller->isSubmitting()) {
            $this->storeEarlierChanges();
        }
        $feed = $this->feed ??= new ChangeFeed();
        $hasEvents = $feed->catchUp($this->since);
        [$since, $this->since, $open] = [$this->since, $feed->caughtUp, Disk::openFiles()];
        if (!$hasEvents && $open === []) {
            return;
        }
        $deadline = $this->writes->caller === Caller::Visitor ? Deadline::in(self::VISITOR_SECONDS) : null;
        // A path that has been noted again since the look has a later time, and still holds this process's change.
        self::save($since, PHP_INT_MAX, $open, $deadline);
        $ledger = Ledger::current();
        if ($ledger->hasHappenedSince(Ledger::DISCARDED, $since)) {
            throw new Failure('A writable folder was restored while it was being changed.', 'try again.');
        }
        if ($ledger->hasHappenedSince(Ledger::SAVED, $since)) {
            $this->writes->noteWrite(isCommitted: false);
        }
    }
}
