<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** What went wrong in each request, in a file named for its number, until the CLI asks. */
final class Notes
{
    public const FOLDER = '/var/lib/mayfly/rehearsal-notes';

    /** PHP takes it for the end of max_execution_time, and so says where the script was. */
    private const SIGPROF = 27;

    /** @var resource|false|null */
    private static mixed $file = null;

    /** @var array<string, true> */
    private static array $noted = [];

    public static function prepare(): void
    {
        mkdir(self::FOLDER);
    }

    public static function begin(int $request): void
    {
        self::$file = fopen(self::FOLDER . "/$request", 'a');
        file_put_contents(self::FOLDER . "/$request.pid", (string) getmypid());
        ini_set('error_log', self::FOLDER . "/$request.log");
    }

    /** @param array<string, mixed> $details */
    public static function add(string $kind, array $details): void
    {
        $line = (string) json_encode(['kind' => $kind] + $details, JSON_INVALID_UTF8_SUBSTITUTE);
        if (is_resource(self::$file) && !isset(self::$noted[$line])) {
            self::$noted[$line] = true;
            fwrite(self::$file, "$line\n");
        }
    }

    /** @return list<mixed> */
    public static function take(int $request): array
    {
        $lines = @file(self::FOLDER . "/$request") ?: [];
        $notes = array_values(array_filter(array_map(static fn (string $line): mixed => json_decode($line), $lines)));
        // After a fatal error in a shutdown function or a destructor, no code runs that could note it.
        $log = mb_scrub((string) @file_get_contents(self::FOLDER . "/$request.log"));
        if (preg_match('~PHP Fatal error:  (.+?) in (/[^\n]+) on line (\d+)$~ms', $log, $found)) {
            $notes[] = ['kind' => 'fatal', 'message' => $found[1], 'file' => $found[2], 'line' => (int) $found[3]];
        }
        return $notes;
    }

    /** Ends a request that hangs. False if it never reached WordPress. */
    public static function interrupt(int $request): bool
    {
        $pid = (int) @file_get_contents(self::FOLDER . "/$request.pid");
        return $pid > 1 && posix_kill($pid, self::SIGPROF);
    }
}
