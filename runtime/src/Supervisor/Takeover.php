<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Litestream\Backlog;
use Mayfly\Litestream\ControlSocket;
use Mayfly\Litestream\FirstSnapshot;
use Mayfly\Litestream\Litestream;
use Mayfly\Logging\Log;
use Mayfly\Protocol\Claim;
use Mayfly\Protocol\Epochs;
use Mayfly\Protocol\Record;
use Mayfly\Protocol\RecordClient;
use Mayfly\Protocol\RecordVersion;
use Mayfly\Protocol\Salts;
use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\Settings;
use Mayfly\State\State;
use Mayfly\State\WorkingCopy;
use Mayfly\Store\Client;
use Mayfly\Support\Concurrently;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;
use Mayfly\Support\Process;

/** Claim, restore, replicate, publish. */
final class Takeover
{
    /** How often a claim is renewed: well within Record::CLAIM_STALE_AFTER_SECONDS. */
    private const RENEW_SECONDS = 10;

    private const RENEW_TIMEOUT_SECONDS = 10;
    private const PUBLISH_SECONDS = 15;

    /** The first sync gets this, and time to upload the whole database over a slow link. */
    private const FIRST_SYNC_SECONDS = 30;

    private readonly CandidateBuilder $builder;
    private ?Candidate $candidate = null;
    private ?Claim $claim = null;
    private Deadline $renewal;

    public function __construct(
        private readonly Client $client,
        private readonly RecordClient $records,
        private readonly State $state,
        private readonly ServedCopy $site,
        private readonly AddressGuard $addresses,
    ) {
        $this->builder = new CandidateBuilder($client);
    }

    /** Restores and checks the site before any claim, so that a broken image or replica displaces nobody. */
    public function rehearse(?RecordVersion $seen): void
    {
        $this->claim = null;
        $epoch = $seen?->record->current()['epoch'] ?? null;
        $checkRecord = fn () => Epochs::expectAllOnRecord($this->client, $this->records, $seen);
        $restore = function () use ($seen, $epoch): void {
            if ($this->candidate === null || $this->candidate->epoch !== $epoch) {
                $this->replace($this->builder->make($seen?->record, null, $this->wait(...)));
            }
        };
        if ($epoch === null) {
            // No install may begin where the record has only been lost.
            $checkRecord();
            $restore();
        } else {
            Concurrently::run($checkRecord, $restore);
        }
        $this->expectNoWorse($seen);
    }

    /** False if the record is no longer as it was seen. */
    public function claim(?RecordVersion $seen): bool
    {
        $this->claim = Claim::make($this->records, $seen, [
            'id' => $this->state->id,
            'kind' => 'container',
            'host' => (string) gethostname(),
            'image' => ImageMetadata::get('name') . '@' . substr((string) ImageMetadata::get('fingerprint'), 0, 12),
            'wordpress' => (string) ImageMetadata::get('wordpress'),
            'baseDate' => (string) ImageMetadata::get('baseDate'),
        ]);
        $this->renewal = Deadline::in(self::RENEW_SECONDS);
        if ($this->claim) {
            Log::info("Claimed the site, for epoch {$this->claim->epoch}.");
        }
        return $this->claim !== null;
    }

    /** Goes from a claim to owning the site. Throws Superseded if someone else claims it meanwhile. */
    public function complete(): Ownership
    {
        $litestream = null;
        try {
            $candidate = $this->catchUp();
            $copy = $candidate->copy;
            WritableFolders::restore($this->state->lostAt !== null, $this->wait(...));
            $this->site->use($copy);
            $epoch = (int) $this->claim?->epoch;
            Litestream::reset($copy);
            $deadline = self::uploadDeadline($copy);
            $snapshot = FirstSnapshot::send($this->client, $copy, $epoch, $deadline, $this->wait(...));
            $litestream = Litestream::replicate($this->client->store, $copy, $epoch);
            $txid = $this->firstSync($copy, $litestream);
            unset($snapshot);
            $this->publish($candidate, $txid);
            $this->candidate = new Candidate($copy, 'start', $this->claim->epoch, null, $candidate->fault);
            StartupTasks::warnOfFrontPage($candidate->fault);
            return new Ownership($this->claim, $litestream, $copy, $this->state);
        } catch (\Throwable $error) {
            $litestream?->kill();
            throw $error;
        } finally {
            $this->builder->removeDownloads();
        }
    }

    /** Serves reads from what it restored, without owning the site. */
    public function serveWhatThereIs(): void
    {
        if ($this->site->copy === null) {
            $this->site->use($this->candidate->copy);
        }
    }

    /** A front page that fails is refused where the last image drew it, and so could serve the site instead. */
    private function expectNoWorse(?RecordVersion $seen): void
    {
        $fault = $this->candidate?->fault;
        if ($fault === null || $seen === null || Settings::isDev() || Settings::allowsBrokenSite()) {
            return;
        }
        // A container that takes back a site whose owner has gone is all that the visitors have.
        $isLastResort = $this->site->copy !== null && !$seen->isLive();
        if (isset($seen->record->current()['fingerprint']) && !$isLastResort) {
            throw new Failure(
                "The front page fails in this image: $fault.",
                'fix what is named, or go back to the last image and its settings. The site\'s data is unchanged. '
                    . 'If that one fails too, set MAYFLY_ALLOW_BROKEN=true for one start, and repair the site.',
            );
        }
    }

    /** The last owner could acknowledge writes until the claim, so the store is looked at again after it. */
    private function catchUp(): Candidate
    {
        $record = $this->claim->record();
        if (!$this->builder->isFresh($this->candidate, $record)) {
            $this->replace($this->builder->make($record, $this->candidate, $this->wait(...)));
        }
        $candidate = $this->candidate ?? throw new \LogicException('A claim comes after a rehearsal.');
        $copy = $candidate->copy;
        ['tablePrefix' => $prefix, 'salts' => $salts] = $copy->facts();
        $copy->saveFacts($prefix, Salts::keep($this->client, $this->records->conditions, $salts));
        return $candidate;
    }

    private static function uploadDeadline(WorkingCopy $copy): Deadline
    {
        return Deadline::in(self::FIRST_SYNC_SECONDS + filesize($copy->database()) / Backlog::SLOW_BYTES_PER_SECOND);
    }

    private function firstSync(WorkingCopy $copy, Process $litestream): string
    {
        $deadline = self::uploadDeadline($copy);
        while (true) {
            try {
                return ControlSocket::sync($copy, $this->claim->epoch, $deadline, $this->wait(...));
            } catch (Failure $failure) {
                // Its socket opens a moment after it starts.
                if ($deadline->passed() || !$litestream->isRunning() || Files::isVolumeFull()) {
                    throw $failure;
                }
                StopSignal::check(file_exists(ControlSocket::path($copy, $this->claim->epoch)) ? 0.1 : 0.005);
            }
        }
    }

    private function publish(Candidate $candidate, string $txid): void
    {
        $fault = $candidate->fault;
        $epoch = [
            'published' => gmdate('Y-m-d\TH:i:s\Z'),
            'reason' => $candidate->reason,
            'tablePrefix' => $candidate->copy->facts()['tablePrefix'],
            'txid' => $txid,
            ...($fault === null ? ['fingerprint' => Settings::fingerprint()] : ['fault' => $fault]),
        ];
        $this->claim->change(
            fn (Record $record): Record => $record
                ->publish($epoch, Settings::siteUrl(), Settings::staleAfterSeconds())
                ->with($this->addresses->afterStart($record)->fields()),
            Deadline::in(self::PUBLISH_SECONDS),
        );
    }

    private function replace(Candidate $candidate): void
    {
        if ($this->candidate?->copy->folder !== $this->site->copy?->folder) {
            $this->candidate?->copy->remove();
        }
        $this->candidate = $candidate;
    }

    /** Keeps a long restore or upload from looking like a crash, or from holding up a stop. */
    private function wait(): void
    {
        StopSignal::check();
        if ($this->claim !== null && $this->renewal->passed()) {
            $this->renewal = Deadline::in(self::RENEW_SECONDS);
            $renew = static fn (Record $record): Record => $record->renew(null);
            $this->claim->change($renew, Deadline::in(self::RENEW_TIMEOUT_SECONDS));
        }
    }
}
