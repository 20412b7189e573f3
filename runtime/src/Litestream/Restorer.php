<?php

declare(strict_types=1);

namespace Mayfly\Litestream;

use Mayfly\Logging\Log;
use Mayfly\State\WorkingCopy;
use Mayfly\Store\Client;
use Mayfly\Store\Downloads;
use Mayfly\Store\StoreError;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;
use Mayfly\Support\Paths;

/**
 * Restores an epoch. Litestream would list each level in turn and fetch the files one by one, so they are listed once
 * and fetched together here, and it is given a local replica. A second restore fetches only what is new.
 */
final class Restorer
{
    private const DOWNLOADS = Paths::RUN . '/downloads';

    /** A download that fails later than this is not tried again. */
    private const RETRY_SECONDS = 30;

    /** @var array<string, array{size: int, modified: int, etag: string}> what the last plan was made from */
    private array $listing = [];

    public function __construct(private readonly Client $client)
    {
    }

    /** @param array<string, mixed> $current as in the record */
    public function plan(array $current): RestorePlan
    {
        $this->listing = iterator_to_array($this->client->list("epochs/{$current['epoch']}/"));
        $plan = RestorePlan::of(array_keys($this->listing));
        if (!$plan->isWhole || strcmp($plan->txid, $current['txid']) < 0) {
            throw $this->damaged($current, $plan->files ? 'some of its files are missing' : 'its files are missing');
        }
        return $plan;
    }

    /**
     * @param array<string, mixed> $current as in the record
     * @param callable(): void $meanwhile
     * @return string the TXID reached
     */
    public function restore(array $current, WorkingCopy $copy, callable $meanwhile): string
    {
        $folder = self::DOWNLOADS . "/{$current['epoch']}";
        $plan = $this->plan($current);
        $stream = $this->streamFor($plan, $folder, $copy);
        $isComplete = false;
        try {
            $plan = $this->download($current, $plan, $folder, static function () use ($stream, $meanwhile): void {
                $stream?->startWhenPossible();
                $meanwhile();
            });
            $files = array_values(self::paths($plan, $folder));
            $isComplete = $stream?->finish($files, Deadline::in(Litestream::RESTORE_SECONDS), $meanwhile) ?? false;
        } finally {
            $stream?->end($isComplete);
        }
        if ($stream !== null && !$isComplete) {
            Log::warn('The database could not be restored while it was downloaded, and is restored again.');
        }
        $replica = ['type' => 'file', 'path' => $folder];
        $problem = $isComplete
            ? null
            : Litestream::restore($this->client->store, $replica, $copy, ['-txid', $plan->txid], $meanwhile);
        $problem ??= $copy->damage();
        if ($problem !== null) {
            throw $this->damaged($current, $problem);
        }
        return $plan->txid;
    }

    public function removeDownloads(): void
    {
        Files::remove(self::DOWNLOADS);
    }

    private function streamFor(RestorePlan $plan, string $folder, WorkingCopy $copy): ?StreamingRestore
    {
        $key = (string) array_key_first($plan->files);
        $bytes = $this->listing[$key]['size'];
        return StreamingRestore::isWorthwhile($bytes, count($plan->files))
            ? new StreamingRestore($copy, self::paths($plan, $folder)[$key], $bytes)
            : null;
    }

    /** @return array<string, string> where each key is downloaded to */
    private static function paths(RestorePlan $plan, string $folder): array
    {
        return array_map(static fn (string $path): string => "$folder/$path", $plan->files);
    }

    /**
     * @param array<string, mixed> $current
     * @return RestorePlan the one that was carried out
     */
    private function download(array $current, RestorePlan $plan, string $folder, callable $meanwhile): RestorePlan
    {
        $deadline = Deadline::in(self::RETRY_SECONDS);
        for ($attempt = 0;; $attempt++) {
            $wanted = self::paths($plan, $folder);
            array_map(Files::makeFolder(...), array_unique(array_map('dirname', $wanted)));
            try {
                $missing = array_filter($wanted, static fn (string $path): bool => !file_exists($path));
                Downloads::fetch($this->client->store, $missing, $meanwhile);
                return $plan;
            } catch (StoreError $error) {
                // A live owner removes small files once it has merged them.
                $isRetryable = $error->response->isRetryable() || $error->response->isMissing();
                if (!$isRetryable || !Client::pause($attempt, $deadline)) {
                    throw $error;
                }
            }
            $plan = $this->plan($current);
        }
    }

    /** @param array<string, mixed> $current */
    private function damaged(array $current, string $problem): Failure
    {
        return new Failure(
            "The replica at {$this->client->store}/epochs/{$current['epoch']} is damaged: $problem.",
            'check that no expiry rule covers the bucket, then go back with `mayfly history` and `mayfly restore`.',
        );
    }
}
