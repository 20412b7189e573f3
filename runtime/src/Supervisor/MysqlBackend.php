<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Durability\CircuitBreaker;
use Mayfly\Logging\Log;
use Mayfly\Media\MysqlCacheKey;
use Mayfly\Media\StoreCheck;
use Mayfly\Mysql\Connection;
use Mayfly\Mysql\QueryError;
use Mayfly\Mysql\Tables;
use Mayfly\Protocol\ConditionalWrites;
use Mayfly\Protocol\Pruner;
use Mayfly\Protocol\RecordClient;
use Mayfly\Protocol\RecordVersion;
use Mayfly\Protocol\Salts;
use Mayfly\Settings\InstallSettings;
use Mayfly\Settings\Settings;
use Mayfly\Settings\StoreSettings;
use Mayfly\State\Phase;
use Mayfly\State\State;
use Mayfly\State\WorkingCopy;
use Mayfly\Store\Client;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Process;
use Mayfly\WordPress\ObjectCache;

/** A site on a MySQL server, which any number of replicas serve at once. It has no owner and no record. */
final class MysqlBackend implements DatabaseBackend
{
    /** Held while a replica installs or upgrades the site, and while a dump is imported. */
    public const LOCK = 'start';

    /** The wait for that lock has no end, but is broken off this often to see to a stop. */
    private const LOCK_ATTEMPT_SECONDS = 1;

    private const CACHE_FLUSH_SECONDS = 45;
    private const FIRST_PRUNE_SECONDS = 60;
    private const RETRY_SECONDS = 1;

    private readonly Connection $database;
    private Deadline $nextCheck;
    private Deadline $nextPrune;
    private ?Process $pruner = null;
    private ?Process $flush = null;
    private string $signature = '';
    private bool $isLoading = false;

    public function __construct(private readonly State $state, private readonly ServedCopy $site)
    {
        $this->database = Connection::current();
        $this->nextCheck = Deadline::in(0);
        $this->nextPrune = Deadline::in(self::FIRST_PRUNE_SECONDS);
    }

    public function prepare(): void
    {
        $wait = StopSignal::check(...);
        $client = new Client(StoreSettings::privateStore());
        $seen = (new RecordClient($client))->await();
        if ($seen?->isLive()) {
            $owner = $seen->record->describeOwner();
            Log::warn("$owner may still serve this site from SQLite. What it saves will not be here.");
        }
        StoreCheck::run();
        $this->database->await($wait);
        while (!$this->database->lock(self::LOCK, self::LOCK_ATTEMPT_SECONDS)) {
            $wait();
        }
        $prefix = Tables::prefix($this->database);
        if ($prefix === null) {
            $this->expectInstall($seen);
        } else {
            Tables::expectWhole($this->database, $prefix);
        }

        // The lock stands in for conditional writes, so any store will do.
        $salts = Salts::keep($client, ConditionalWrites::None, Salts::generate());
        $copy = WorkingCopy::create();
        if ($prefix === null) {
            Seed::install($copy, $salts, $wait);
        } else {
            $copy->saveFacts($prefix, $salts);
        }
        $this->state->phase = Phase::Mysql;
        $this->site->use($copy);
        // A dump may have been loaded while no replica was there to see it.
        MysqlCacheKey::restamp();
        ObjectCache::flush()?->finish(Deadline::in(self::CACHE_FLUSH_SECONDS), $wait);
        StartupTasks::upgrade($copy, $wait);
        $this->signature = Tables::signature($this->database);
        $this->database->unlock(self::LOCK);
        // With no record, nothing says whether another image would do better.
        StartupTasks::warnOfFrontPage(StartupTasks::drawFrontPage($copy, $wait));
    }

    public function begin(): void
    {
        Log::info('Serving ' . Settings::siteUrl() . ", from {$this->database->server}.");
    }

    public function tick(): void
    {
        $this->pruner?->isRunning();
        if ($this->nextPrune->passed()) {
            $this->nextPrune = Deadline::in(Pruner::INTERVAL_SECONDS);
            $this->pruner?->kill();
            $this->pruner = Process::entry('sweep');
        }
        if (!$this->nextCheck->passed()) {
            return;
        }
        try {
            $this->watchTables();
            if (CircuitBreaker::isOpen()) {
                Log::info('The database responds again.');
            }
            CircuitBreaker::close();
        } catch (QueryError $error) {
            if (!CircuitBreaker::isOpen()) {
                Log::warn($error->getMessage());
            }
            CircuitBreaker::open();
        }
        $this->nextCheck = Deadline::in(CircuitBreaker::isOpen() ? self::RETRY_SECONDS : Settings::pollSeconds());
    }

    public function end(): void
    {
        $this->pruner?->kill();
        $this->flush?->kill();
    }

    /** The caches are emptied once more after the last table appears, since its rows come later. */
    private function watchTables(): void
    {
        $signature = Tables::signature($this->database);
        if ($this->flush?->isRunning() || ($signature === $this->signature && !$this->isLoading)) {
            return;
        }
        // Not while tables are still being made: the dump may be about to make the stamp's.
        if ($signature === $this->signature) {
            MysqlCacheKey::restamp();
        }
        $this->flush = ObjectCache::flush();
        [$this->isLoading, $this->signature] = [$signature !== $this->signature, $signature];
    }

    /** MAYFLY_INSTALL may be left over from the site's first start, and must not put an empty site in its place. */
    private function expectInstall(?RecordVersion $seen): void
    {
        $isInBucket = $seen?->record->current() !== null && !Settings::isDev();
        if ($isInBucket || !InstallSettings::mayInstall()) {
            throw new Failure(
                "There is no site in {$this->database->server}.",
                $isInBucket
                    ? 'the bucket has one: write a dump of it with `mayfly export`, and load that with `wp db import`.'
                    : 'check WORDPRESS_DB_NAME, or load a dump with `wp db import`. For a new site, set '
                        . 'MAYFLY_INSTALL=true with MAYFLY_ADMIN_USER, MAYFLY_ADMIN_PASSWORD and MAYFLY_ADMIN_EMAIL.',
            );
        }
    }
}
