<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\PageCache\Dependencies;
use Mayfly\PageCache\Generation;
use Mayfly\PageCache\Recording;
use Mayfly\PageCache\Watchlist;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Files;
use Mayfly\Support\Paths;

/** Tells the page cache which uploads a page reads, and which are about to change. A listing's path ends in a slash. */
final class CachedPages
{
    /** Nothing tells which real files a page reads, so each page depends on this, which changes when any of them does. */
    private const WRITABLE_VERSION = Paths::RUN . '/writable-version';

    public static function noteWritable(): void
    {
        if (WritablePaths::all() !== []) {
            Recording::current()?->noteUpload(Path::WRITABLE, self::digestOf(Path::WRITABLE));
        }
    }

    public static function changeWritable(): void
    {
        $suspension = Generation::suspend();
        Files::write(self::WRITABLE_VERSION, bin2hex(random_bytes(8)));
        unset($suspension);
    }

    public static function noteFound(string $path, ?Entry $entry): void
    {
        Recording::current()?->noteUpload($path, self::digestOfEntry($entry));
    }

    /** @param list<Entry> $children */
    public static function noteListed(string $folder, array $children): void
    {
        Recording::current()?->noteUpload("$folder/", self::digestOfListing($children));
    }

    /** What a page would find at that path now. */
    public static function digestOf(string $path): string
    {
        if ($path === Path::WRITABLE) {
            return (string) @file_get_contents(self::WRITABLE_VERSION);
        }
        $entry = Tree::find(rtrim($path, '/'));
        return str_ends_with($path, '/')
            ? self::digestOfListing($entry?->isFolder() ? Tree::children($entry) : [])
            : self::digestOfEntry($entry);
    }

    /** @param \Closure(): void $change tells the index what is now at that path */
    public static function change(string $path, \Closure $change): void
    {
        $watchlist = Watchlist::hold();
        $listing = Path::parent($path) . '/';
        $watchlist->noteChange(Watchlist::EVERYTHING, Watchlist::keyOfUpload($path), Watchlist::keyOfUpload($listing));
        $change();
    }

    private static function digestOfEntry(?Entry $entry): string
    {
        $file = [$entry?->location->value, $entry?->version, $entry?->modified];
        return Dependencies::digest($entry?->isFolder() ? 'folder' : $file);
    }

    /** @param list<Entry> $children */
    private static function digestOfListing(array $children): string
    {
        return Dependencies::digest(array_column($children, 'path'));
    }
}
