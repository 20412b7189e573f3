<?php

declare(strict_types=1);

namespace Mayfly\Store;

use Mayfly\Settings\StoreSettings;
use Mayfly\Support\Failure;

/** A store's refusal or silence, put in terms of the setting to look at. */
final class StoreError extends Failure
{
    public function __construct(StoreSettings $store, string $doing, public readonly Response $response)
    {
        $name = $store->name;
        $code = $response->code();
        $answer = trim("$response->status $code");
        $host = $store->endpoint ?? 'AWS S3';
        parent::__construct(...match (true) {
            $response->status === 0 => [
                "The S3 provider at $host did not respond when asked to $doing: $response->body.",
                "check {$name}_ENDPOINT, and that the container can reach it.",
            ],
            $code === 'NoSuchBucket' => [
                "The bucket \"$store->bucket\" does not exist at $host.",
                "check {$name}_BUCKET, or make the bucket with `mayfly buckets`.",
            ],
            $code === 'RequestTimeTooSkewed' => [
                "The S3 provider at $host says that this machine's clock is wrong.",
                'set the clock of the container\'s host.',
            ],
            $response->status === 301 || $code === 'AuthorizationHeaderMalformed' => [
                "The bucket \"$store->bucket\" is not in the region $store->region ($answer).",
                "set {$name}_REGION to the bucket's region.",
            ],
            $response->status === 401 || $response->status === 403 => [
                "The S3 provider refused the keys when asked to $doing in $store ($answer).",
                $store->credentials === null
                    ? 'check that the platform\'s role may read, write and list the bucket.'
                    : "check {$name}_ACCESS_KEY_ID and {$name}_SECRET_ACCESS_KEY, "
                        . 'and that they may read, write and list.',
            ],
            default => [
                "The S3 provider at $host returned $answer when asked to $doing in $store.",
                "check the provider's status, and that {$name}_ENDPOINT is its S3 address.",
            ],
        });
    }
}
