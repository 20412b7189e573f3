<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;
use Mayfly\Support\Paths;

/** The writable folder, which one supervisor has to itself. */
final class Volume
{
    /** The wp command takes the lock for a moment, to test it. */
    private const LOCK_SECONDS = 2;

    /** @var resource|null Held for life. The wp command tests it to see whether a site is running here. */
    private static mixed $lock = null;

    public static function take(): void
    {
        self::$lock = Files::open(Paths::VOLUME . '/lock', 'c');
        $deadline = Deadline::in(self::LOCK_SECONDS);
        while (!flock(self::$lock, LOCK_EX | LOCK_NB)) {
            if ($deadline->passed()) {
                throw new Failure(
                    'Another container is using the volume at ' . Paths::VOLUME . '.',
                    'give each container its own. Nothing in it needs to be kept.',
                );
            }
            usleep(20_000);
        }
        Files::remove(Paths::RUN);
        Files::makeFolder(Paths::TEMP);
        putenv('TMPDIR=' . Paths::TEMP);
    }
}
