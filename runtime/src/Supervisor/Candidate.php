<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\State\WorkingCopy;

/** A working copy that could be published, and what it was made from. */
final class Candidate
{
    public function __construct(
        public readonly WorkingCopy $copy,
        public readonly string $reason,
        /** Null for a site's first database. */
        public readonly ?int $epoch,
        /** Null when the copy is what that epoch was replicated from, and so has all of it. */
        public readonly ?string $txid,
        /** Why its front page failed, if it did. */
        public readonly ?string $fault = null,
    ) {
    }

    public function withFault(?string $fault): self
    {
        return new self($this->copy, $this->reason, $this->epoch, $this->txid, $fault);
    }
}
