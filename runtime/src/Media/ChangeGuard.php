<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Durability\Acknowledger;
use Mayfly\Durability\CircuitBreaker;
use Mayfly\Durability\WriteTracker;
use Mayfly\Protocol\RecordClient;
use Mayfly\Protocol\Superseded;
use Mayfly\Settings\Settings;
use Mayfly\State\ProcessContext;
use Mayfly\State\State;
use Mayfly\Support\Failure;

/** What surrounds each change to the uploads: only the owner makes it, and the response waits for it. */
final class ChangeGuard
{
    /** Set while the response is on its way out, when it is too late to end the process with a refusal. */
    private static bool $isResponding = false;

    /** @param callable(): void $work runs while no other process changes that path */
    public static function run(string $path, callable $work): void
    {
        ErrorPolicy::expectNoFailure();
        $writes = WriteTracker::current();
        if (!self::$isResponding && !$writes->admit()) {
            throw new Failure('An earlier write of this request failed.', 'try again.');
        }
        self::expectOwnership();
        if (Settings::usesMysql()) {
            MysqlCacheKey::change($path, static function () use ($path, $work): void {
                $lock = LocalCache::lock('change', $path);
                $work();
                fclose($lock);
            });
            ErrorPolicy::noteSuccess();
            return;
        }
        $lock = LocalCache::lock('change', $path);
        $work();
        fclose($lock);
        ErrorPolicy::noteSuccess();
        $writes->noteWrite(isCommitted: !self::$isResponding);
    }

    /**
     * Makes the last changes before the response leaves. A call from within them does nothing.
     *
     * @param callable(): void $changes
     */
    public static function whileResponding(callable $changes): void
    {
        if (!self::$isResponding) {
            self::$isResponding = true;
            $changes();
            self::$isResponding = false;
        }
    }

    /**
     * A database write in a superseded container goes to an epoch that nobody reads, but the stores are shared. So the
     * record is read before the change too, and not left to the supervisor's next poll.
     */
    public static function expectOwnership(): void
    {
        $state = self::awaitOwnership();
        if ($state === null) {
            return;
        }
        $records = new RecordClient(StoredObjects::client(Location::Private));
        $record = $records->read(ErrorPolicy::retryDeadline())?->record;
        if (!$record?->isOwnedBy($state->id, $state->epoch)) {
            // This has the supervisor look at once.
            CircuitBreaker::open();
            throw new Superseded($record);
        }
    }

    /** Waits until this container takes itself for the owner, and asks no store. Null where a site has no owner. */
    public static function awaitOwnership(): ?State
    {
        if (!ProcessContext::isReplicated()) {
            return null;
        }
        CircuitBreaker::expectClosed();
        $state = Acknowledger::awaitOwnership(ProcessContext::copy(), ErrorPolicy::retryDeadline());
        LocalCache::rekey();
        return $state;
    }
}
