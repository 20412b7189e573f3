<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Media\Location;
use Mayfly\Media\Path;
use Mayfly\Media\StoredObjects;
use Mayfly\Settings\WritablePaths;
use Mayfly\Store\Request;
use Mayfly\Support\Concurrently;
use Mayfly\Support\Deadline;
use Mayfly\Support\Files;

/** A kept file as the stores list it. The supervisor reads these before there is any working copy or index. */
final class StoredFile
{
    private const RETRY_SECONDS = 20;

    private function __construct(
        public readonly string $path,
        public readonly string $etag,
        private readonly Location $location,
        private readonly string $key,
        private readonly int $modified,
    ) {
    }

    /** @return array<string, self> by path */
    public static function all(): array
    {
        $prefixes = [];
        foreach (array_filter(WritablePaths::names(), Key::isKept(...)) as $path) {
            $prefixes[] = Key::isUpload($path) ? Key::of($path) : Path::WRITABLE . '/';
        }
        $tasks = [];
        // Of a file that is in both stores, the public copy counts.
        foreach ([Location::Private, Location::Public] as $location) {
            foreach (array_unique($prefixes) as $prefix) {
                if ($location === Location::Private || !str_starts_with($prefix, Path::WRITABLE)) {
                    $tasks[] = static fn (): array => self::list($location, $prefix);
                }
            }
        }
        /** @var array<int, array<string, self>> */
        $listings = $tasks === [] ? [] : Concurrently::run(...$tasks);
        ksort($listings);
        return array_replace([], ...$listings);
    }

    /** False if it has gone. */
    public function downloadTo(string $file): bool
    {
        $client = StoredObjects::client($this->location)
            ?? throw new \LogicException('The file was listed in neither bucket.');
        $request = new Request('GET', $this->key, sink: Files::open($file, 'x+'));
        $response = $client->transfer($request, Deadline::in(self::RETRY_SECONDS));
        if ($response->isMissing()) {
            return false;
        }
        $client->expectOk($response, "read $this->key");
        touch($file, $this->modified);
        return true;
    }

    /** @return array<string, self> */
    private static function list(Location $location, string $prefix): array
    {
        $found = [];
        foreach (StoredObjects::client($location)?->list(StoredObjects::key($location, $prefix)) ?? [] as $key => $it) {
            $upload = substr($key, strlen(StoredObjects::key($location, '')));
            $path = Key::path($upload);
            if (Path::clean($upload) === $upload && Key::isKept($path) && StoredObjects::isUpload($location, $upload)) {
                $found[$path] = new self($path, $it['etag'], $location, $key, $it['modified']);
            }
        }
        return $found;
    }
}
