<?php

declare(strict_types=1);

namespace Mayfly\Media\Stream;

use Mayfly\Media\Entry;
use Mayfly\Media\Location;
use Mayfly\Media\Path;
use Mayfly\Media\Tree;
use Mayfly\Media\Uploads;

/** The file calls that take a path, with the conditions that a disk sets for them. */
final class FileOperations
{
    /** S3 allows 1,024 bytes, and the store's prefix and the trash's come before the path. */
    private const LONGEST_PATH = 800;

    public static function find(string $path): ?Entry
    {
        foreach (WritableFiles::under($path) as $writable) {
            if ($writable->path === $path) {
                return new Entry($path, Location::Local, $writable->size(), time());
            }
        }
        if (DiskOperations::namesIn($path) !== []) {
            Tree::makeFolder($path);
        }
        return Tree::find($path);
    }

    /** @throws FileError */
    public static function open(string $path, string $mode): OpenFile
    {
        WritableFiles::saveAll($path);
        $entry = Tree::find($path);
        if ($entry?->isFolder()) {
            throw new FileError('Is a directory');
        }
        if ($entry !== null && $mode[0] === 'x') {
            throw new FileError('File exists');
        }
        if ($entry === null && $mode[0] === 'r') {
            throw FileError::missing();
        }
        if ($mode[0] === 'r' && !str_contains($mode, '+')) {
            return ReadOnlyFile::open($entry) ?? throw FileError::missing();
        }
        self::expectRoom($path);
        $writable = new WritableFile($path, $entry, isAppending: $mode[0] === 'a', isEmptied: $mode[0] === 'w');
        return WritableFiles::add($writable);
    }

    public static function unlink(string $path): void
    {
        if (self::existing($path)->isFolder()) {
            throw new FileError('Is a directory');
        }
        Uploads::remove($path);
    }

    public static function rename(string $path, string $to): void
    {
        $entry = self::existing($path);
        if ($to === $path) {
            return;
        }
        if ($path === '' || str_starts_with($to, "$path/")) {
            throw new FileError('Invalid argument');
        }
        if (DiskOperations::namesIn($path) !== [] || DiskOperations::namesIn($to) !== []) {
            throw new FileError('Device or resource busy');
        }
        $target = Tree::find($to);
        if ($target !== null && $target->isFolder() !== $entry->isFolder()) {
            throw new FileError($target->isFolder() ? 'Is a directory' : 'Not a directory');
        }
        if ($target?->isFolder() && Tree::children($target)) {
            throw new FileError('Directory not empty');
        }
        self::expectRoom($to);
        Uploads::move($entry, $to);
    }

    public static function mkdir(string $path): void
    {
        if (self::find($path)) {
            throw new FileError('File exists');
        }
        self::expectFolders($path);
        Tree::makeFolder($path);
    }

    public static function rmdir(string $path): void
    {
        if (self::names($path)) {
            throw new FileError('Directory not empty');
        }
        if ($path !== '') {
            Tree::forget(self::existing($path));
        }
    }

    /** @return list<string> */
    public static function names(string $path): array
    {
        $folder = self::find($path) ?? throw FileError::missing();
        if (!$folder->isFolder()) {
            throw new FileError('Not a directory');
        }
        $isChild = static fn (WritableFile $writable): bool => Path::parent($writable->path) === $path;
        $open = array_filter(WritableFiles::under($path), $isChild);
        $paths = array_diff(array_column([...Tree::children($folder), ...$open], 'path'), [Path::WRITABLE]);
        return array_values(array_unique([...array_map(Path::name(...), $paths), ...DiskOperations::namesIn($path)]));
    }

    /** Makes the file if there is none. A time that is set lasts as long as the container. */
    public static function touch(string $path, ?int $time): void
    {
        if (self::find($path) === null) {
            WritableFiles::close(self::open($path, 'c'));
        }
        $it = self::existing($path);
        Tree::put(new Entry($path, $it->location, $it->size, $time ?? time(), $it->version, $it->isListed));
    }

    private static function existing(string $path): Entry
    {
        WritableFiles::saveAll($path);
        return Tree::find($path) ?? throw FileError::missing();
    }

    private static function expectRoom(string $path): void
    {
        self::expectFolders($path);
        if (Uploads::locationFor($path) === null) {
            throw new FileError('This site has no bucket for uploads, as UPLOADS_BUCKET is not set');
        }
    }

    private static function expectFolders(string $path): void
    {
        if (strlen($path) > self::LONGEST_PATH) {
            throw new FileError('File name too long');
        }
        while (($path = Path::parent($path)) !== '') {
            $location = Tree::known($path)?->location;
            if (!in_array($location, [null, Location::Folder, Location::Gone], true)) {
                throw new FileError('Not a directory');
            }
        }
    }
}
