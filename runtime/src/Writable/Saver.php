<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Media\CachedPages;
use Mayfly\Media\ChangeGuard;
use Mayfly\Media\FileContents;
use Mayfly\Media\LocalCache;
use Mayfly\Media\Privacy;
use Mayfly\Media\Uploads;
use Mayfly\Settings\Settings;
use Mayfly\Settings\WritablePaths;
use Mayfly\State\ProcessContext;
use Mayfly\State\State;
use Mayfly\Store\StoreError;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;

/** Compares the disk with the ledger, and tells the stores and the page cache what has changed. */
final class Saver
{
    /** A shorter file may have been rewritten, and only happen to begin as it did. */
    private const LEAST_APPENDED_TO = 4096;

    /** @param list<string> $paths files and folders, which need not exist */
    public static function save(array $paths, ?Deadline $deadline): void
    {
        $changed = self::inSafeOrder(array_unique(array_merge(...array_map(self::changedUnder(...), $paths))));
        if (array_filter($changed, self::mayShowOnPages(...)) !== []) {
            CachedPages::changeWritable();
        }
        // A wait for the site comes before any file is read, since taking the site over may replace it.
        if (array_filter($changed, self::isStored(...)) !== []) {
            ChangeGuard::awaitOwnership();
            self::expectRoom();
        }
        $refusal = null;
        foreach ($changed as $path) {
            if ($deadline?->passed()) {
                throw new Failure('The files of a writable folder are still being stored.', 'try again.');
            }
            $lock = Ledger::lock($path);
            try {
                self::saveOne($path);
            } catch (Failure $failure) {
                // One file that no store will take must not hold up the others.
                $refusal = self::isLasting($failure) && !Privacy::isRule($path) ? $failure : throw $failure;
            }
            fclose($lock);
        }
        if ($refusal !== null) {
            throw $refusal;
        }
    }

    public static function isLasting(Failure $failure): bool
    {
        return !$failure instanceof StoreError || !$failure->response->isRetryable();
    }

    /** A file that was written on a full disk may be cut off. */
    private static function expectRoom(): void
    {
        if (Files::isVolumeFull() || State::read()->diskFull) {
            throw Files::diskFull();
        }
    }

    /** @return list<string> */
    private static function changedUnder(string $path): array
    {
        [$known, $stamps] = [Ledger::current()->under($path), Disk::scan($path)];
        $changed = array_keys(array_diff_key($known, $stamps) + array_diff_key($stamps, $known));
        foreach (array_intersect_key($known, $stamps) as $file) {
            $stamp = $stamps[$file->path];
            if ($stamp === $file->stamp) {
                continue;
            }
            if (Disk::md5($file->path) === $file->md5) {
                Ledger::current()->restamp($file, $stamp);
            } else {
                $changed[] = $file->path;
            }
        }
        return array_map(strval(...), $changed);
    }

    /**
     * What a rule denies is at no moment public, and a renamed file is at no moment lost.
     *
     * @param array<string> $paths
     * @return list<string>
     */
    private static function inSafeOrder(array $paths): array
    {
        $rank = static fn (string $path): int => match (true) {
            Disk::has($path) => Privacy::isRule($path) ? 1 : 2,
            self::isInTheWay($path) => 0,
            default => Privacy::isRule($path) ? 4 : 3,
        };
        $ranks = array_map($rank, $paths);
        asort($ranks);
        return array_map(static fn (int|string $at): string => $paths[$at], array_keys($ranks));
    }

    /** Whether a file has given way to a folder, or its folder to a file. Some stores cannot hold both. */
    private static function isInTheWay(string $path): bool
    {
        $existing = $file = WritablePaths::onDisk($path);
        while (!file_exists($existing)) {
            $existing = dirname($existing);
        }
        return $existing === $file || !is_dir($existing);
    }

    /** Drawing a page adds to logs and to caches, and no other page is the worse for that. */
    private static function mayShowOnPages(string $path): bool
    {
        return !Key::isFolderMarker($path)
            && !preg_match('~\.log\z~i', $path)
            && (Key::isKept($path) || Ledger::current()->get($path) !== null);
    }

    private static function isStored(string $path): bool
    {
        return Key::isKept($path) && ProcessContext::isKept();
    }

    /** Another process may have done it meanwhile. */
    private static function saveOne(string $path): void
    {
        $ledger = Ledger::current();
        [$known, $stamp, $copy] = [$ledger->get($path), Disk::stamp($path), self::copyOf($path)];
        $md5 = $copy === null ? null : FileContents::md5($copy);
        if ($md5 === $known?->md5) {
            return;
        }
        if (self::isStored($path)) {
            // Should this fail, the stores may hold either, and the next look must find a change.
            $ledger->put(new KnownFile($path, '', 0, 'in doubt'));
            if ($copy === null) {
                Uploads::remove(Key::of($path));
            } else {
                Uploads::save(Key::of($path), static fn (): mixed => $copy, self::isAppend($copy, $known));
            }
            $ledger->note(Ledger::SAVED);
        }
        if ($copy === null) {
            $ledger->remove($path);
        } else {
            $ledger->put(new KnownFile($path, $stamp, (fstat($copy) ?: [])['size'] ?? 0, (string) $md5));
        }
    }

    /** @return resource|null the file's bytes, which nothing else can change. Null if it has gone. */
    private static function copyOf(string $path): mixed
    {
        if (!Disk::has($path)) {
            return null;
        }
        $copy = LocalCache::scratch();
        if (Key::isFolderMarker($path)) {
            return $copy;
        }
        $source = @fopen(WritablePaths::onDisk($path), 're');
        if ($source === false && !Disk::has($path)) {
            return null;
        }
        if ($source === false || @stream_copy_to_stream($source, $copy, null) === false) {
            throw Files::failure(LocalCache::folder());
        }
        return $copy;
    }

    /** @param resource $file */
    private static function isAppend(mixed $file, ?KnownFile $known): bool
    {
        // On MySQL, the store may have another replica's lines, which this file lacks.
        if ($known === null || $known->size < self::LEAST_APPENDED_TO || Settings::usesMysql()) {
            return false;
        }
        rewind($file);
        hash_update_stream($hash = hash_init('md5'), $file, $known->size);
        return hash_final($hash) === $known->md5;
    }
}
