<?php

declare(strict_types=1);

namespace Mayfly\Durability;

use Mayfly\Support\Failure;
use Mayfly\Support\Paths;

/**
 * Open from the first write that cannot be acknowledged until the supervisor has made a sync. Meanwhile writes are
 * refused at once, and do not each tie up a worker in finding out.
 */
final class CircuitBreaker
{
    private const FILE = Paths::RUN . '/breaker';

    public static function open(): void
    {
        @touch(self::FILE);
    }

    public static function close(): void
    {
        @unlink(self::FILE);
    }

    public static function expectClosed(): void
    {
        if (self::isOpen()) {
            throw new Failure('The bucket is not taking writes.', 'look at the container\'s log, and try again later.');
        }
    }

    public static function isOpen(): bool
    {
        return file_exists(self::FILE);
    }
}
