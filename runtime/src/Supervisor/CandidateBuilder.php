<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Litestream\Restorer;
use Mayfly\Logging\Log;
use Mayfly\Media\StoreCheck;
use Mayfly\Protocol\Record;
use Mayfly\Protocol\Salts;
use Mayfly\Settings\Settings;
use Mayfly\State\WorkingCopy;
use Mayfly\Store\Client;
use Mayfly\Support\Concurrently;
use Mayfly\Support\Files;

/** Makes a checked working copy of the site that a record describes. */
final class CandidateBuilder
{
    private readonly Restorer $restorer;

    public function __construct(private readonly Client $client)
    {
        $this->restorer = new Restorer($client);
    }

    /**
     * @param Candidate|null $earlier the last one made, whose check holds for the rest of its epoch
     * @param callable(): void $wait called often while it works
     */
    public function make(?Record $record, ?Candidate $earlier, callable $wait): Candidate
    {
        $copy = WorkingCopy::create();
        try {
            $candidate = $this->fill($copy, $record, $wait);
            StartupTasks::upgrade($copy, $wait);
            if ($earlier !== null && $earlier->epoch === $candidate->epoch) {
                return $candidate->withFault($earlier->fault);
            }
            // The same code and settings have drawn this site's front page before.
            if (($record?->current()['fingerprint'] ?? null) === Settings::fingerprint() && !Settings::isDev()) {
                return $candidate;
            }
            StoreCheck::run();
            return $candidate->withFault(self::frontPageFault($copy, $wait));
        } catch (\Throwable $error) {
            $copy->remove();
            $this->removeDownloads();
            throw $error;
        }
    }

    /** Whether the candidate has all that the store has at this moment. */
    public function isFresh(Candidate $candidate, ?Record $record): bool
    {
        $current = $record?->current();
        return $candidate->epoch === ($current['epoch'] ?? null)
            && ($candidate->txid === null || $candidate->txid === $this->restorer->plan($current)->txid);
    }

    public function removeDownloads(): void
    {
        $this->restorer->removeDownloads();
    }

    /** On a second copy, since a plugin may note in the database that it has made files, which would not be kept. */
    private static function frontPageFault(WorkingCopy $copy, callable $wait): ?string
    {
        $scratch = WorkingCopy::create();
        try {
            foreach (array_filter(glob("$copy->folder/*") ?: [], 'is_file') as $file) {
                if (!@copy($file, "$scratch->folder/" . basename($file))) {
                    throw Files::failure($scratch->folder);
                }
            }
            return StartupTasks::drawFrontPage($scratch, $wait);
        } finally {
            $scratch->remove();
        }
    }

    /** Restores or seeds the copy, and runs no WordPress on a restored one. */
    public function fill(WorkingCopy $copy, ?Record $record, callable $wait): Candidate
    {
        $readSalts = fn (): array => Salts::read($this->client) ?? Salts::generate();
        $current = $record?->current();
        if ($current === null) {
            return new Candidate($copy, Seed::make($this->client, $copy, $readSalts(), $wait), null, null);
        }
        [$salts, $txid] = Concurrently::run($readSalts, fn () => $this->restorer->restore($current, $copy, $wait));
        Log::info("Restored epoch {$current['epoch']}, up to transaction " . hexdec($txid) . '.');
        $copy->saveFacts($current['tablePrefix'], $salts);
        return new Candidate($copy, 'start', $current['epoch'], $txid);
    }
}
