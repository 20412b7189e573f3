<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Deadline;
use Mayfly\Support\Files;

/**
 * Reads inotifywait's events from a pipe, and makes their paths pending. One process reads at a time.
 *
 * Events come in order, so a reader closes a file that is watched too, and reads as far as that event: it has then seen
 * all that happened before. When an event may have been lost, the feed is broken until the supervisor starts another
 * watcher, and every writable path is pending at each look.
 */
final class ChangeFeed
{
    public const PIPE = Ledger::FOLDER . '/events';
    public const SIGNALS = Ledger::FOLDER . '/signals';

    /** Locked by the reader. It holds the time of the last event, or BROKEN, which a reader's crash leaves too. */
    private const STATE = Ledger::FOLDER . '/last-event';
    private const BROKEN = -1;

    private const BARRIER = self::SIGNALS . '/barrier';
    private const BARRIER_SECONDS = 2;
    private const PIPE_BYTES = 65536;
    private const FEW_EVENTS = 64;
    private const QUEUE_LENGTH = '/proc/sys/fs/inotify/max_queued_events';

    /** @var resource */
    private readonly mixed $state;

    /** @var resource */
    private readonly mixed $pipe;

    /** The time at which the last catchUp() ended. Whatever is noted later has happened later. */
    public int $caughtUp = 0;

    public function __construct()
    {
        $this->state = Files::open(self::STATE, 'c+');
        $this->pipe = Files::open(self::PIPE, 'r+');
        stream_set_read_buffer($this->state, 0);
        stream_set_read_buffer($this->pipe, 0);
        // PHP would wait until it had as many bytes as were asked for.
        stream_set_blocking($this->pipe, false);
    }

    /** Makes all that has happened so far pending, and says whether anything has since that moment. */
    public function catchUp(int $since): bool
    {
        flock($this->state, LOCK_EX);
        try {
            $last = $this->lastEvent();
            $this->setLastEvent(self::BROKEN);
            $paths = $last === self::BROKEN ? null : $this->readToBarrier();
            $this->caughtUp = Ledger::now();
            if ($paths !== []) {
                Ledger::current()->addPending($paths ?? WritablePaths::names(), $last = $this->caughtUp);
            }
            if ($paths !== null) {
                $this->setLastEvent($last);
            }
            return $last > $since;
        } finally {
            flock($this->state, LOCK_UN);
        }
    }

    public function isBroken(): bool
    {
        flock($this->state, LOCK_SH);
        $last = $this->lastEvent();
        flock($this->state, LOCK_UN);
        return $last === self::BROKEN;
    }

    public function hasEvents(float $seconds = 0): bool
    {
        [$read, $none] = [[$this->pipe], null];
        return (bool) @stream_select($read, $none, $none, 0, (int) ($seconds * 1e6));
    }

    /** For a broken feed, which nobody else reads. */
    public function readRaw(): string
    {
        return (string) fread($this->pipe, self::PIPE_BYTES);
    }

    /** @param bool $isWhole true once a new watcher watches everything. What happened before that is unknown. */
    public function restart(bool $isWhole): void
    {
        flock($this->state, LOCK_EX);
        try {
            Ledger::current()->addPending(WritablePaths::names(), $now = Ledger::now());
            $this->setLastEvent($isWhole ? $now : self::BROKEN);
        } finally {
            flock($this->state, LOCK_UN);
        }
    }

    /** @return list<string>|null null if an event may have been lost */
    private function readToBarrier(): ?array
    {
        fclose(Files::open(self::BARRIER, 'c'));
        $deadline = Deadline::in(self::BARRIER_SECONDS);
        $text = '';
        while (!str_ends_with($text, "\0") || !str_contains($text, 'CLOSE ' . self::BARRIER . "\0")) {
            if (!$this->hasEvents($deadline->left())) {
                return null;
            }
            $text .= $this->readRaw();
        }
        $events = explode("\0", rtrim($text, "\0"));
        if (self::mayHaveOverflowed(count($events))) {
            return null;
        }
        $paths = [];
        foreach ($events as $event) {
            // Anything else is an error. And a folder that moves may hold some that are not watched yet.
            if (!preg_match('~^[A-Z_,]+ /~', $event) || str_starts_with($event, 'MOVED_FROM,ISDIR')) {
                return null;
            }
            $path = WritablePaths::ofFile(substr($event, (int) strpos($event, ' ') + 1));
            if ($path !== null && (!Key::isPhp($path) || str_contains($event, 'ISDIR'))) {
                $paths[] = $path;
            }
        }
        return array_values(array_unique($paths));
    }

    /** inotifywait does not say so. But a queue that was full comes out in two reads at most, one of them long. */
    private static function mayHaveOverflowed(int $count): bool
    {
        return $count > self::FEW_EVENTS && $count > (int) @file_get_contents(self::QUEUE_LENGTH) / 4;
    }

    private function lastEvent(): int
    {
        rewind($this->state);
        return (int) (fread($this->state, 20) ?: self::BROKEN);
    }

    private function setLastEvent(int $time): void
    {
        rewind($this->state);
        fwrite($this->state, sprintf('%20d', $time));
    }
}
