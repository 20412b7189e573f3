<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Settings\Settings;
use Mayfly\Settings\StoreSettings;
use Mayfly\Store\Client;
use Mayfly\Store\Request;
use Mayfly\Store\Response;
use Mayfly\Store\StoreError;
use Mayfly\Support\Http;

/** Uploads as objects in the two stores. */
final class StoredObjects
{
    /** @var array<string, Client|null> */
    private static array $clients = [];

    public static function client(Location $location): ?Client
    {
        if (!array_key_exists($location->value, self::$clients)) {
            $private = Settings::isTrial() ? null : StoreSettings::privateStore();
            $store = $location === Location::Public ? StoreSettings::publicStore() : $private;
            self::$clients[$location->value] = $store === null ? null : new Client($store);
        }
        return self::$clients[$location->value];
    }

    public static function key(Location $location, string $path): string
    {
        return ($location === Location::Public ? 'uploads/' : 'files/') . $path;
    }

    /** @return list<Entry> */
    public static function list(Location $location, string $folder): array
    {
        $prefix = self::key($location, Path::join($folder, ''));
        $entries = [];
        foreach (self::client($location)?->list($prefix, '/', ErrorPolicy::retryDeadline()) ?? [] as $key => $object) {
            $name = rtrim(substr($key, strlen($prefix)), '/');
            if (!in_array($name, ['', '.', '..'], true) && self::isUpload($location, Path::join($folder, $name))) {
                $entries[] = str_ends_with($key, '/')
                    ? new Entry(Path::join($folder, $name), Location::Folder, 0, time())
                    : new Entry(Path::join($folder, $name), $location, $object['size'], $object['modified']);
            }
        }
        return $entries;
    }

    /** @return \Generator<int, Entry> the files in a folder, and in all below it */
    public static function all(Location $location, string $folder): \Generator
    {
        $prefix = self::key($location, Path::join($folder, ''));
        foreach (self::client($location)?->list($prefix, '', ErrorPolicy::retryDeadline()) ?? [] as $key => $object) {
            $path = substr($key, strlen(self::key($location, '')));
            if ($path !== '' && Path::clean($path) === $path && self::isUpload($location, $path)) {
                yield new Entry($path, $location, $object['size'], $object['modified']);
            }
        }
    }

    /** Whether there is any directly in the folder. */
    public static function hasFiles(Location $location, string $folder): bool
    {
        $prefix = self::key($location, Path::join($folder, ''));
        foreach (self::client($location)?->list($prefix, '/', ErrorPolicy::retryDeadline()) ?? [] as $key => $_) {
            if (!str_ends_with($key, '/')) {
                return true;
            }
        }
        return false;
    }

    /** @return list<Entry> the file at a path, if there is one. It sorts before all that begin as it does. */
    public static function at(Location $location, string $path): array
    {
        $wanted = self::key($location, $path);
        $listing = self::client($location)?->list($wanted, '/', ErrorPolicy::retryDeadline());
        $object = $listing?->current();
        return $object !== null && $listing?->key() === $wanted && self::isUpload($location, $path)
            ? [new Entry($path, $location, $object['size'], $object['modified'])]
            : [];
    }

    /**
     * @param resource $sink
     * @param string|null $range as in `0-99`
     * @return bool false if the object is gone
     */
    public static function read(Entry $entry, mixed $sink, ?string $range = null): bool
    {
        $headers = $range === null ? [] : ['range' => "bytes=$range"];
        $request = new Request('GET', self::key($entry->location, $entry->path), [], $headers, sink: $sink);
        $client = self::client($entry->location);
        $response = $client->transfer($request, ErrorPolicy::retryDeadline());
        return !$response->isMissing() && $client->expectOk($response, "read $request->key");
    }

    /**
     * @param resource $body
     * @return bool false if it was to be new, and there is an object already
     */
    public static function write(Entry $entry, mixed $body, string $md5, bool $isNew): bool
    {
        $headers = ['content-md5' => base64_encode(hex2bin($md5)), 'x-amz-meta-md5' => $md5] + self::headers($entry);
        $key = self::key($entry->location, $entry->path);
        $client = self::clientToChange($entry->location);
        $put = static fn (array $condition): Response => $client->transfer(
            new Request('PUT', $key, [], $condition + $headers, $body),
            ErrorPolicy::retryDeadline(),
        );
        $response = $put($isNew ? ['if-none-match' => '*'] : []);
        if ($isNew && $response->isConditionRefused()) {
            return false;
        }
        // Not every store that is fit for media has conditional writes.
        return (bool) $client->expectOk($isNew && $response->status === 501 ? $put([]) : $response, "write $key");
    }

    /**
     * @param array<string, string> $headers
     * @return bool false if the object is gone
     */
    public static function copy(Entry $from, Location $location, string $key, array $headers): bool
    {
        $to = self::clientToChange($location);
        $source = self::client($from->location)->store;
        if ($source->endpoint === $to->store->endpoint) {
            $name = Http::encodePath("/$source->bucket/$source->prefix" . self::key($from->location, $from->path));
            $copying = ['x-amz-copy-source' => $name, 'x-amz-metadata-directive' => 'REPLACE'] + $headers;
            $response = $to->once(new Request('PUT', $key, [], $copying, ''), null);
            // A copy can fail after its status has been sent.
            if ($response->isOk() && str_contains($response->body, '<CopyObjectResult')) {
                return true;
            }
        }
        // One store's keys need not be able to read the other.
        $bytes = LocalCache::scratch();
        if (!self::read($from, $bytes)) {
            return false;
        }
        $response = $to->transfer(new Request('PUT', $key, [], $headers, $bytes), ErrorPolicy::retryDeadline());
        return (bool) $to->expectOk($response, "write $key");
    }

    public static function delete(Entry $entry): void
    {
        $client = self::clientToChange($entry->location);
        $key = self::key($entry->location, $entry->path);
        $response = $client->send(new Request('DELETE', $key), ErrorPolicy::retryDeadline());
        if (!$response->isOk() && !$response->isMissing()) {
            throw new StoreError($client->store, "delete $key", $response);
        }
    }

    /** @return array<string, string> */
    public static function headers(Entry $entry): array
    {
        $type = MimeType::of($entry->path);
        if ($entry->location !== Location::Public) {
            return ['content-type' => $type];
        }
        return ['content-type' => $type, 'cache-control' => MimeType::caching($type)]
            + (Privacy::isDownload($entry->path) ? ['content-disposition' => 'attachment'] : []);
    }

    private static function clientToChange(Location $location): Client
    {
        if ($location === Location::Public) {
            StoreCheck::expectOwned();
        }
        return self::client($location) ?? throw new \LogicException("There is no $location->value bucket.");
    }

    public static function isUpload(Location $location, string $path): bool
    {
        return $location !== Location::Public || !SiteMark::isMayflys($path);
    }
}
