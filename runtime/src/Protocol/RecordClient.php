<?php

declare(strict_types=1);

namespace Mayfly\Protocol;

use Mayfly\Logging\Log;
use Mayfly\Store\Client;
use Mayfly\Store\Request;
use Mayfly\Store\StoreError;
use Mayfly\Support\Deadline;
use Mayfly\Support\Http;
use Mayfly\Support\Json;

/** Reads and conditionally writes site.json. */
final class RecordClient
{
    private const KEY = 'site.json';

    /** How long a start waits for the store, and how much of that passes before the log says so. */
    private const STARTUP_SECONDS = 30;
    private const QUIET_SECONDS = 3;

    public function __construct(
        private readonly Client $client,
        public ConditionalWrites $conditions = ConditionalWrites::Quoted,
    ) {
    }

    public function read(?Deadline $deadline = null): ?RecordVersion
    {
        $response = $this->client->get(self::KEY, $deadline);
        if ($response === null) {
            return null;
        }
        $headers = $response->headers + ['etag' => '', 'date' => 'now', 'last-modified' => 'now'];
        $age = max(0, (int) strtotime($headers['date']) - (int) strtotime($headers['last-modified']));
        return new RecordVersion(Record::parse($response->body), self::strong($headers['etag']), $age);
    }

    /** As read(), at a start: a store that is started together with the site needs a while. */
    public function await(): ?RecordVersion
    {
        $deadline = Deadline::in(self::STARTUP_SECONDS);
        try {
            return $this->read(Deadline::in(self::QUIET_SECONDS));
        } catch (StoreError $error) {
            if (!$error->response->isRetryable() || Http::isAbandoned()) {
                throw $error;
            }
            Log::info('Waiting for the S3 provider, for up to ' . self::STARTUP_SECONDS . " s. {$error->getMessage()}");
            return $this->read($deadline);
        }
    }

    /** Replaces $seen with $next. Returns null if someone else changed the record first. */
    public function swap(?RecordVersion $seen, Record $next, Deadline $deadline): ?RecordVersion
    {
        if ($this->conditions === ConditionalWrites::None && $this->read($deadline)?->etag !== $seen?->etag) {
            return null;
        }
        $next = $next->with(['nonce' => bin2hex(random_bytes(8))]);
        $headers = ['content-type' => 'application/json', ...$this->conditions->headers($seen?->etag)];
        $request = new Request('PUT', self::KEY, [], $headers, Json::encode($next->fields));
        for ($attempt = 0;; $attempt++) {
            $response = $this->client->once($request, Deadline::in(min(Client::ATTEMPT_SECONDS, $deadline->left())));
            if ($response->isOk() && isset($response->headers['etag'])) {
                return new RecordVersion($next, self::strong($response->headers['etag']), 0);
            }
            // The write may have landed although its reply did not.
            $found = $this->read($deadline);
            if ($found?->record->fields['nonce'] === $next->fields['nonce']) {
                return $found;
            }
            if ($found?->etag !== $seen?->etag) {
                return null;
            }
            if (!($response->isRetryable() || $response->isConflict()) || !Client::pause($attempt, $deadline)) {
                throw new StoreError($this->client->store, 'write the record', $response);
            }
        }
    }

    /** A proxy that compresses replies marks their ETags as weak. */
    private static function strong(string $etag): string
    {
        return (string) preg_replace('~^W/~', '', $etag);
    }
}
