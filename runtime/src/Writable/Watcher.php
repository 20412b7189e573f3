<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Logging\Log;
use Mayfly\Support\Deadline;
use Mayfly\Support\Files;
use Mayfly\Support\Paths;
use Mayfly\Support\Process;

/** Keeps an inotifywait writing to the ChangeFeed. */
final class Watcher
{
    private const EVENTS = 'close_write,create,delete,move';
    private const READY = ChangeFeed::SIGNALS . '/ready';
    private const START_SECONDS = 3;
    private const RETRY_SECONDS = 600;

    private ?Process $process = null;
    private ?Deadline $retry = null;

    public function __construct(private readonly ChangeFeed $feed)
    {
    }

    /** Starts one if need be, and keeps the pipe from filling. */
    public function tick(): void
    {
        if ($this->process?->isRunning() && !$this->feed->isBroken()) {
            if ($this->feed->hasEvents()) {
                $this->feed->catchUp(0);
            }
        } elseif ($this->retry?->passed() ?? true) {
            $this->restart();
        }
    }

    private function restart(): void
    {
        $this->feed->restart(isWhole: false);
        $this->process?->kill();
        while ($this->feed->hasEvents()) {
            $this->feed->readRaw();
        }
        $pipe = Files::open(ChangeFeed::PIPE, 'w');
        $options = ['--monitor', '--recursive', '--quiet', '--event', self::EVENTS, '--no-newline'];
        $command = ['inotifywait', ...$options, '--format', '%e %w%f%0', Paths::WRITABLE, ChangeFeed::SIGNALS];
        $process = $this->process = Process::start($command, [], [1 => $pipe, 2 => $pipe]);
        $problem = $this->awaitWatches($process);
        if ($problem === null) {
            $this->feed->restart(isWhole: true);
            return;
        }
        $process->kill();
        $this->retry = Deadline::in(self::RETRY_SECONDS);
        Log::warn(
            "The writable folders cannot be watched, so each request looks through them, which is slow. $problem "
                . 'Try: raise fs.inotify.max_user_instances and max_user_watches on the host.',
        );
    }

    /** It reports nothing until all its watches are set. Gives what it said instead, or null. */
    private function awaitWatches(Process $process): ?string
    {
        $deadline = Deadline::in(self::START_SECONDS);
        $text = '';
        while (!str_contains($text, "\0")) {
            $isOver = !$process->isRunning() || $deadline->passed();
            fclose(Files::open(self::READY, 'c'));
            if ($this->feed->hasEvents(0.002)) {
                $text .= $this->feed->readRaw();
            } elseif ($isOver) {
                return trim(strtr($text, "\n", ' '));
            }
        }
        return null;
    }
}
