<?php

declare(strict_types=1);

namespace Mayfly\Test\Sql;

/** How Mayfly did on one statement. */
final class Verdict
{
    public const SAME = 'same';

    /** Mayfly gave an error where MariaDB gave none. */
    public const REFUSED = 'refused';
    public const DIFFERENT = 'different';

    /** MariaDB gave one of the errors that Mayfly does not promise, or garbled a value in a temporary table. */
    public const UNJUDGED = 'unjudged';

    /** MariaDB gave another result, and gives Mayfly's when it is told to use no index or cache. */
    public const BY_PLAN = 'byPlan';

    /** @param string $subject what the outcomes are of: the statement, or the reading of a table after it */
    public function __construct(
        public readonly string $name,
        public readonly string $subject,
        public readonly Outcome $expected,
        public readonly Outcome $got,
    ) {
    }

    public function isFault(): bool
    {
        return $this->name === self::REFUSED || $this->name === self::DIFFERENT;
    }

    /** Whether the other may be taken for the same fault. */
    public function resembles(self $other): bool
    {
        return $this->name === $other->name && $this->expected->error() === $other->expected->error()
            && $this->got->error() === $other->got->error();
    }

    public function describe(): string
    {
        return "-- MariaDB: {$this->expected->without($this->got)}\n-- Mayfly:  {$this->got->without($this->expected)}";
    }
}
