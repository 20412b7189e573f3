<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Durability\Caller;
use Mayfly\Durability\WriteTracker;
use Mayfly\Logging\Log;
use Mayfly\Protocol\Superseded;
use Mayfly\Store\StoreError;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Paths;

/** What follows when a file call fails for the store's sake or the disk's. The code that made it seldom looks. */
final class ErrorPolicy
{
    /** Touched when a store does not answer, so that visitors do not each wait to find that out. */
    private const OUTAGE_MARKER = Paths::RUN . '/media-silent';
    private const OUTAGE_SECONDS = 5;

    private const RETRY_SECONDS = 8;
    private const VISITOR_RETRY_SECONDS = 2;

    private static ?\Throwable $first = null;

    /**
     * Gives false in place of a failure. The request then fails too, unless it was only drawing a page.
     *
     * @template T
     * @param callable(): T $work
     * @return T|false
     */
    public static function guard(callable $work, bool $isWrite = false): mixed
    {
        // A plugin's handler may throw at a warning, even at one that `@` has silenced.
        set_error_handler(null);
        try {
            return $work();
        } catch (Failure | Superseded | \PDOException $why) {
            if ($why !== self::$first && !$why instanceof Superseded) {
                $advice = $why instanceof NotOwned ? " Try: $why->advice" : '';
                Log::warn("A file call in the uploads folder failed. {$why->getMessage()}$advice");
                if ($why instanceof StoreError && $why->response->isRetryable()) {
                    @touch(self::OUTAGE_MARKER);
                }
            }
            self::$first ??= $why;
            $writes = WriteTracker::current();
            if ($isWrite || $writes->caller !== Caller::LoggedInVisitor) {
                $writes->fail($why);
            }
            return false;
        } finally {
            restore_error_handler();
        }
    }

    /** Call when a store has taken a change, which shows that its silence is over. */
    public static function noteSuccess(): void
    {
        @unlink(self::OUTAGE_MARKER);
    }

    public static function hasFailed(): bool
    {
        return self::$first !== null;
    }

    /** A process that was told "no such file" for want of an answer, or read half of one, must not act on that. */
    public static function expectNoFailure(): void
    {
        if (self::$first !== null) {
            throw self::$first;
        }
    }

    /** Until when a request to a store is repeated. */
    public static function retryDeadline(): Deadline
    {
        if (self::$first instanceof StoreError) {
            throw self::$first;
        }
        if (WriteTracker::current()->caller !== Caller::Visitor) {
            return Deadline::in(self::RETRY_SECONDS);
        }
        if (is_file(self::OUTAGE_MARKER) && filemtime(self::OUTAGE_MARKER) > time() - self::OUTAGE_SECONDS) {
            throw self::$first ??= new Failure('The S3 provider did not respond a moment ago.', 'try again later.');
        }
        return Deadline::in(self::VISITOR_RETRY_SECONDS);
    }
}
