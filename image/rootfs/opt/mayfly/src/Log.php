<?php

declare(strict_types=1);

namespace Mayfly;

/** One line an event. It goes to standard error, which the entrypoint joins to standard output when serving. */
final class Log
{
    public static function info(string $message): void
    {
        self::event('info', $message);
    }

    public static function warn(string $message): void
    {
        self::event('warn', $message);
    }

    /** The last words of a process that gives up. */
    public static function failure(\Throwable $error): void
    {
        $advice = $error instanceof Failure
            ? $error->advice
            : "report this as a fault in Mayfly, at {$error->getFile()}:{$error->getLine()}.";
        if (self::isJson()) {
            self::event('error', $error->getMessage(), ['try' => $advice]);
        } else {
            self::write('Error: ' . self::oneLine($error->getMessage()) . "\nTry: $advice");
        }
    }

    public static function isJson(): bool
    {
        return strtolower(trim((string) getenv('MAYFLY_LOG_FORMAT'))) === 'json';
    }

    /** @param array<string, string> $more */
    private static function event(string $level, string $message, array $more = []): void
    {
        $time = gmdate('Y-m-d\TH:i:s\Z');
        self::write(self::isJson()
            ? Json::encode(['time' => $time, 'level' => $level, 'source' => 'mayfly', 'message' => $message, ...$more])
            : "$time mayfly $level: " . self::oneLine($message));
    }

    private static function oneLine(string $text): string
    {
        return trim((string) preg_replace('/[\x00-\x20\x7f]+/', ' ', $text));
    }

    private static function write(string $line): void
    {
        @file_put_contents('php://stderr', Env::redact($line) . "\n");
    }
}
