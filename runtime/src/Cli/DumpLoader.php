<?php

declare(strict_types=1);

namespace Mayfly\Cli;

use Mayfly\Sql\Session;
use Mayfly\Sql\Types\Charset;
use Mayfly\Support\Failure;

/** Runs a dump's statements on SQLite, within a transaction that its caller holds. */
final class DumpLoader
{
    /** The first line of a dump whose tool always ends it with the other. */
    private const OPENING = '/^-- (Mayfly (\S+ )?dump|(MySQL|MariaDB) dump 10\.(1[1-9]|[2-9]\d))/m';
    private const CLOSING = '-- Dump completed';
    private const EDGE_BYTES = 1000;

    /** MySQL's warnings that a value was not stored as it was given. */
    private const CHANGED_VALUE = [1048, 1264, 1265, 1292, 1366, 1406];

    /** The driver takes all text for UTF-8, and all times for UTC. */
    private const BEYOND_DRIVER = '/(?:\bNAMES\s|character_set_client\s*=)\s*+\'?+(?!utf8|binary|@)'
        . '|\btime_zone\s*=\s*+[\'"](?!\+00:00|UTC)/i';

    /** @var array<string, string> by what each is about */
    private array $warnings = [];
    private ?string $database = null;

    /**
     * @param \Closure(string): ?string $send runs a statement, and gives its error if it fails
     * @param Session|null $session null with a version of the driver that works alone
     */
    public function __construct(private readonly \Closure $send, private readonly ?Session $session)
    {
    }

    /**
     * @param resource $dump which can seek
     * @return list<string> a warning for each thing that was left out or changed
     * @throws Failure at the first statement that fails
     */
    public function load(mixed $dump): array
    {
        self::expectReadable($dump);
        self::expectWhole($dump);
        $line = null;
        foreach (StatementSplitter::read($dump, keepsVersioned: true) as $line => $sql) {
            $error = $this->run($sql, $line);
            if ($error !== null) {
                throw new Failure(
                    "The statement that ends on line $line failed: " . rtrim($error, '.') . '.',
                    '`mayfly migrate --from dump`, which reads more kinds of dump.',
                );
            }
        }
        return $line === null ? ['The dump holds no statement. Nothing was changed.'] : array_values($this->warnings);
    }

    /** @param resource $dump */
    private static function expectReadable(mixed $dump): void
    {
        rewind($dump);
        $start = (string) fread($dump, self::EDGE_BYTES);
        if (preg_match('/^(\xFF\xFE|\xFE\xFF)/', $start)) {
            throw new Failure('The dump is in UTF-16, as PowerShell writes with `>`.', 'save it as UTF-8.');
        }
        // Such a comment would run on to the end of the file.
        if (preg_match('/\r(--|#)|^(--|#).*\r./', $start) && !str_contains($start, "\n")) {
            throw new Failure("The dump's lines end in a carriage return alone.", 'save it with Unix line ends.');
        }
    }

    /** @param resource $dump */
    private static function expectWhole(mixed $dump): void
    {
        fseek($dump, 0, SEEK_END);
        fseek($dump, max(0, (int) ftell($dump) - self::EDGE_BYTES));
        $end = (string) stream_get_contents($dump);
        rewind($dump);
        $start = (string) fread($dump, self::EDGE_BYTES);
        rewind($dump);
        if (!preg_match(self::OPENING, $start) || str_contains($end, self::CLOSING)) {
            return;
        }
        // Statements may have been added after it.
        while (($line = fgets($dump)) !== false) {
            if (str_starts_with($line, self::CLOSING)) {
                rewind($dump);
                return;
            }
        }
        throw new Failure(
            'The dump lacks the closing line that its tool writes, "' . self::CLOSING . '", so it was cut off.',
            'export it again. If you shortened it on purpose, add that line.',
        );
    }

    /** @return string|null its error */
    private function run(string $sql, int $line): ?string
    {
        $isDriver = $this->session === null;
        return match (DumpStatement::of($sql)) {
            DumpStatement::Housekeeping => null,
            DumpStatement::Rollback => 'an import is one transaction, and cannot roll a part of itself back',
            DumpStatement::UseDatabase => $this->useDatabase($sql),
            DumpStatement::Program => $this->leaveOut($sql),
            DumpStatement::View => $isDriver ? $this->leaveOut($sql) : ($this->send)($sql),
            DumpStatement::Setting => $isDriver ? $this->setForDriver($sql) : ($this->send)($sql),
            DumpStatement::Ordinary => $this->write($sql, $line),
        };
    }

    /** The dump goes into the site's database, whichever it came from. */
    private function useDatabase(string $sql): ?string
    {
        $name = trim(substr(DumpStatement::start($sql), strlen('USE')), " \t\r\n`");
        $this->database ??= $name;
        return $name === $this->database ? null : "the dump holds a second database, $name";
    }

    private function leaveOut(string $sql): null
    {
        $subject = DumpStatement::subjectOf($sql);
        if ($subject !== null) {
            $this->warnings[$subject] = "Left out: $subject.";
        }
        return null;
    }

    private function setForDriver(string $sql): ?string
    {
        $start = DumpStatement::start($sql);
        if (preg_match(self::BEYOND_DRIVER, $start)) {
            return 'this version of the SQLite driver reads only UTF-8 and UTC';
        }
        return preg_match('/^SET\s+@\w(?!.*@@)/is', $start) ? ($this->send)($sql) : null;
    }

    /** A statement is made UTF-8 as a whole, binary strings and all. */
    private static function survivesDecoding(string $sql, string $charset): bool
    {
        $text = Charset::decode($sql, $charset);
        return $text === $sql || (Charset::encode($text, $charset) === $sql && !preg_match("/[(,]_binary ?'/", $sql));
    }

    private function write(string $sql, int $line): ?string
    {
        $charset = (string) $this->session?->variables->get('character_set_client');
        if (!Charset::isAsStored($charset) && !self::survivesDecoding($sql, $charset)) {
            return "it has raw bytes that are not $charset text, which mysqldump's --hex-blob avoids";
        }
        $error = ($this->send)($sql);
        foreach ($this->session->warnings ?? [] as $warning) {
            if (in_array($warning->getCode(), self::CHANGED_VALUE, true)) {
                $about = (string) preg_replace('/^.*column (.*) at row \d+$/si', '$1', $warning->getMessage());
                $this->warnings[
                    $about
                ] ??= "Values were changed to fit, first on line $line: {$warning->getMessage()}.";
            }
        }
        return $error;
    }
}
