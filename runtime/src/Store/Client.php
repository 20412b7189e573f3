<?php

declare(strict_types=1);

namespace Mayfly\Store;

use Mayfly\Settings\StoreSettings;
use Mayfly\Support\Concurrently;
use Mayfly\Support\Deadline;
use Mayfly\Support\Http;

/** Talks S3 to one store. Keys are relative to the store's prefix. */
final class Client
{
    /** What one attempt at a small request may take, so that a stalled one leaves time for another. */
    public const ATTEMPT_SECONDS = 5;

    /** For all the attempts, where the caller sets no deadline. */
    private const RETRY_SECONDS = 20;

    /** A store that only asks for a slower pace is tried until the deadline, however many attempts that takes. */
    private const TRANSFER_ATTEMPTS = 4;

    private const LEAST_ATTEMPT_SECONDS = 0.1;
    private const LONGEST_PAUSE_SECONDS = 1.0;
    private const FIRST_PAUSE_SECONDS = 0.05;

    private \CurlHandle $curl;

    public function __construct(public readonly StoreSettings $store)
    {
        $this->curl = curl_init();
    }

    /** One attempt, whatever comes of it. */
    public function once(Request $request, ?Deadline $deadline): Response
    {
        if (Concurrently::hasOtherTasks()) {
            $request->prepare($curl = curl_init(), $this->store, $deadline);
            return $request->response($curl, Http::transferInTurns($curl));
        }
        $request->prepare($this->curl, $this->store, $deadline);
        curl_exec($this->curl);
        $response = $request->response($this->curl, curl_errno($this->curl));
        // A handle that could not rewind a body, when its connection broke, fails every later upload in the same way.
        if ($response->status === 0) {
            $this->curl = curl_init();
        }
        return $response;
    }

    /** Repeats a request that is safe to repeat, while its failure is retryable. */
    public function send(Request $request, ?Deadline $deadline = null): Response
    {
        $deadline ??= Deadline::in(self::RETRY_SECONDS);
        for ($attempt = 0;; $attempt++) {
            $response = $this->once($request, Deadline::in(min(self::ATTEMPT_SECONDS, $deadline->left())));
            if (!$response->isRetryable() || !self::pause($attempt, $deadline)) {
                return $response;
            }
        }
    }

    /** As send(), for an object of any size: an attempt may take as long as it keeps moving. */
    public function transfer(Request $request, Deadline $retries): Response
    {
        $failures = 0;
        for ($attempt = 0;; $attempt++) {
            $response = $this->once($request, null);
            if (!$response->isThrottled()) {
                $failures++;
            }
            $mayRetry = $response->isRetryable() && $failures < self::TRANSFER_ATTEMPTS;
            if (!$mayRetry || !self::pause($attempt, $retries)) {
                return $response;
            }
        }
    }

    /** Waits before another attempt, or returns false if there is no time for one. */
    public static function pause(int $attempt, Deadline $deadline): bool
    {
        $seconds = min(self::LONGEST_PAUSE_SECONDS, self::FIRST_PAUSE_SECONDS * 2 ** min($attempt, 5))
            * random_int(75, 125) / 100;
        if ($deadline->left() < $seconds + self::LEAST_ATTEMPT_SECONDS || Http::isAbandoned()) {
            return false;
        }
        usleep((int) ($seconds * 1e6));
        return true;
    }

    /** A small object, or null if there is none. */
    public function get(string $key, ?Deadline $deadline = null): ?Response
    {
        $response = $this->send(new Request('GET', $key), $deadline);
        return $response->isMissing() ? null : $this->expectOk($response, "read $key");
    }

    /**
     * The objects under a prefix. With a delimiter, folders are listed too, with their slash and a size of 0.
     *
     * @param Deadline|null $first by when the first page is due
     * @return \Generator<string, array{size: int, modified: int, etag: string}> by key
     */
    public function list(string $prefix, string $delimiter = '', ?Deadline $first = null): \Generator
    {
        $query = ['list-type' => '2', 'encoding-type' => 'url', 'prefix' => $this->store->prefix . $prefix];
        $query += $delimiter === '' ? [] : ['delimiter' => $delimiter];
        do {
            $response = $this->expectOk($this->send(new Request('GET', null, $query), $first), "list $prefix");
            $first = null;
            $page = @simplexml_load_string($response->body);
            if ($page === false || !in_array($page->getName(), ['ListBucketResult', 'ListBucketV2Result'], true)) {
                throw new StoreError($this->store, "list $prefix", $response);
            }
            $decode = (string) $page->EncodingType === 'url' ? urldecode(...) : strval(...);
            foreach (['Contents' => 'Key', 'CommonPrefixes' => 'Prefix'] as $kind => $field) {
                foreach ($page->$kind as $entry) {
                    $key = substr($decode((string) $entry->$field), strlen($this->store->prefix));
                    yield $key => [
                        'size' => (int) $entry->Size,
                        'modified' => (int) strtotime("$entry->LastModified"),
                        'etag' => trim("$entry->ETag", '"'),
                    ];
                }
            }
            $query['continuation-token'] = (string) $page->NextContinuationToken;
        } while ((string) $page->IsTruncated === 'true');
    }

    /** @param list<string> $keys */
    public function delete(array $keys): void
    {
        foreach (array_chunk($keys, 500) as $chunk) {
            $body = '<Delete><Quiet>true</Quiet>';
            foreach ($chunk as $key) {
                $body .= '<Object><Key>' . htmlspecialchars($this->store->prefix . $key, ENT_XML1) . '</Key></Object>';
            }
            $body .= '</Delete>';
            $headers = ['content-md5' => base64_encode(md5($body, true)), 'content-type' => 'application/xml'];
            $response = $this->send(new Request('POST', null, ['delete' => ''], $headers, $body));
            if (!$response->isOk() || str_contains($response->body, '<Error>')) {
                throw new StoreError($this->store, "delete $chunk[0]", $response);
            }
        }
    }

    public function expectOk(Response $response, string $doing): Response
    {
        return $response->isOk() ? $response : throw new StoreError($this->store, $doing, $response);
    }
}
