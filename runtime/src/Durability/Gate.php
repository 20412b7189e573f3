<?php

declare(strict_types=1);

namespace Mayfly\Durability;

use Mayfly\Support\Process;

/**
 * Holds a response back until the request's writes are acknowledged.
 *
 * The first line is an output buffer under all others. Plugins remove buffers, and flush() sends the headers past them,
 * so the second is the callback that runs just before the headers leave. When the buffer and the headers have both
 * gone, each write is acknowledged as it is made.
 */
final class Gate
{
    /** The most of a response that is held in memory. */
    private const CHUNK = 1024 * 1024;

    /** @var (\Closure(string): void)|null */
    private static ?\Closure $wholeResponseListener = null;

    private static ?self $installed = null;

    private int $level = 0;
    private bool $isBuffering = true;
    private bool $isEnding = false;
    private bool $isRefusing = false;

    /** The buffer has passed on acknowledged output. The headers leave with it, before any other code runs. */
    private bool $hasReleasedOutput = false;

    private function __construct(private readonly WriteTracker $writes)
    {
    }

    public static function install(WriteTracker $writes): void
    {
        $gate = self::$installed = new self($writes);
        // The headers of an empty response leave after PHP has dropped its autoloader.
        class_exists(UnavailableResponse::class);
        class_exists(Process::class);
        ob_start($gate->handleOutput(...), self::CHUNK);
        $gate->level = ob_get_level();
        header_register_callback($gate->beforeHeaders(...));
        $writes->onCommit($gate->afterCommit(...));
        register_shutdown_function(static function () use ($gate): void {
            $gate->isEnding = true;
            $gate->afterCommit();
        });
    }

    /** @param \Closure(string): void $listener is shown a response that was held whole, once it may leave */
    public static function onWholeResponse(\Closure $listener): void
    {
        self::$wholeResponseListener = $listener;
    }

    /** Stands in for WordPress's flushing of every buffer, which comes before the shutdown hooks that write. */
    public static function flushUpperBuffers(): void
    {
        $keep = self::$installed?->isBuffering ? self::$installed->level : 0;
        for ($level = ob_get_level(); $level > $keep; $level--) {
            ob_end_flush();
        }
    }

    private function handleOutput(string $output, int $mode): string
    {
        // A plugin may have left an error handler that throws at a warning, even at one that `@` has silenced.
        set_error_handler(null);
        try {
            return $this->filter($output, $mode);
        } finally {
            restore_error_handler();
        }
    }

    private function filter(string $output, int $mode): string
    {
        $isLast = (bool) ($mode & PHP_OUTPUT_HANDLER_FINAL);
        $this->isBuffering = !$isLast;
        if ($mode & PHP_OUTPUT_HANDLER_CLEAN) {
            // Nothing leaves now, but what comes next may not pass through here.
            if ($isLast) {
                $this->afterCommit();
            }
            return '';
        }
        if ($this->writes->awaitAcknowledgement() === null) {
            $isWhole = $isLast && $this->isEnding && $mode & PHP_OUTPUT_HANDLER_START;
            if ($isWhole && self::$wholeResponseListener) {
                (self::$wholeResponseListener)($output);
            }
            $this->hasReleasedOutput = $output !== '';
            return $output;
        }
        $this->abortIfUnderWay();
        if (!$isLast || !$this->isEnding) {
            return '';
        }
        $this->refuse();
        return UnavailableResponse::body();
    }

    private function beforeHeaders(): void
    {
        if ($this->isRefusing) {
            return;
        }
        if ($this->hasReleasedOutput || $this->writes->awaitAcknowledgement() === null) {
            // Without a length the client waits for the end, and so for the writes that are still to come.
            if (!$this->isEnding && $this->writes->caller->isSubmitting()) {
                header_remove('Content-Length');
            }
            return;
        }
        $this->refuse();
        if (!$this->isBuffering) {
            // The output that set this off cannot be stopped in any gentler way.
            $body = ob_get_level() === 0 ? UnavailableResponse::body() : '';
            header('Content-Length: ' . strlen($body));
            header('Connection: close');
            echo $body;
            flush();
            self::abortConnection();
        }
    }

    private function afterCommit(): void
    {
        if ($this->isBuffering) {
            return;
        }
        if (!headers_sent() && !$this->isEnding) {
            // PHP keeps one such callback, and a plugin may have set its own.
            header_register_callback($this->beforeHeaders(...));
        } elseif ($this->writes->awaitAcknowledgement() !== null) {
            $this->abortIfUnderWay();
        }
    }

    private function refuse(): void
    {
        if (!headers_sent()) {
            UnavailableResponse::headers();
        }
        $this->isRefusing = true;
    }

    /** Once a status has left, a broken connection is the only way to say that the request failed. */
    private function abortIfUnderWay(): void
    {
        if (headers_sent() && !$this->isRefusing) {
            self::abortConnection();
        }
    }

    private static function abortConnection(): void
    {
        posix_kill(posix_getpid(), Process::KILL);
    }
}
