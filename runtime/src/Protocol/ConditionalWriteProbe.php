<?php

declare(strict_types=1);

namespace Mayfly\Protocol;

use Mayfly\Logging\Log;
use Mayfly\Settings\StoreSettings;
use Mayfly\Store\Client;
use Mayfly\Store\Request;
use Mayfly\Store\Response;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;

/** Finds out by trying whether a store honours conditional writes, since some ignore them in silence. */
final class ConditionalWriteProbe
{
    private const CLEAN_UP_SECONDS = 2;

    private readonly string $key;

    private function __construct(private readonly Client $client)
    {
        $this->key = 'probes/' . bin2hex(random_bytes(8));
    }

    public static function detect(Client $client): ConditionalWrites
    {
        $probe = new self($client);
        $conditions = $probe->run();
        // Pruning removes a probe that is left behind.
        $client->once(new Request('DELETE', $probe->key), Deadline::in(self::CLEAN_UP_SECONDS));
        if ($conditions !== ConditionalWrites::None) {
            return $conditions;
        }
        if (!StoreSettings::allowsUnsafeStore()) {
            throw new Failure(
                "The S3 provider of $client->store does not honour conditional writes, "
                    . 'so two containers that overlap could lose writes.',
                'use a provider that does, or set MAYFLY_UNSAFE_STORE=true and never run two containers at once.',
            );
        }
        Log::warn('This S3 provider has no conditional writes: two containers that overlap can lose writes.');
        return $conditions;
    }

    private function run(): ConditionalWrites
    {
        $etag = $this->client->expectOk($this->put([]), 'write a probe')->headers['etag'] ?? '';
        if (!$this->isRefused(ConditionalWrites::Quoted->headers(null))) {
            return ConditionalWrites::None;
        }
        foreach ([ConditionalWrites::Quoted, ConditionalWrites::Unquoted] as $style) {
            if ($this->isAccepted($style->headers($etag))) {
                return $this->isRefused($style->headers($etag)) ? $style : ConditionalWrites::None;
            }
        }
        return ConditionalWrites::None;
    }

    /** @param array<string, string> $headers */
    private function isAccepted(array $headers): bool
    {
        // A write whose reply was lost is refused when it is repeated.
        $body = bin2hex(random_bytes(8));
        return $this->put($headers, $body)->isOk() || $this->client->get($this->key)?->body === $body;
    }

    /** @param array<string, string> $headers */
    private function isRefused(array $headers): bool
    {
        return $this->put($headers)->isConditionRefused();
    }

    /** @param array<string, string> $headers */
    private function put(array $headers, ?string $body = null): Response
    {
        $response = $this->client->send(new Request('PUT', $this->key, [], $headers, $body ?? random_bytes(8)));
        return $response->isRetryable() ? $this->client->expectOk($response, 'write a probe') : $response;
    }
}
