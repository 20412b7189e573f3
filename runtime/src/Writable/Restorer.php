<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Media\Path;
use Mayfly\Media\Privacy;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Concurrently;
use Mayfly\Support\Files;

/** Brings the kept folders up to date with the stores. It downloads only what the ledger does not have. */
final class Restorer
{
    private const DOWNLOADS_AT_ONCE = 16;

    /** How many files were written or removed. */
    private int $count = 0;

    /**
     * @param bool $undoesLocalChanges whether a known file that was changed here, and not stored, is put back too
     * @param \Closure(): void $meanwhile is called between files
     */
    private function __construct(private readonly bool $undoesLocalChanges, private readonly \Closure $meanwhile)
    {
    }

    /**
     * @param \Closure(): void $meanwhile
     * @return int how many files it wrote or removed
     */
    public static function run(bool $undoesLocalChanges, \Closure $meanwhile): int
    {
        $restorer = new self($undoesLocalChanges, $meanwhile);
        // Read before the listing, so that a file which this container stores meanwhile is seen to have moved on.
        $known = array_merge(...array_map(Ledger::current()->under(...), WritablePaths::names()));
        $stored = StoredFile::all();
        $gone = array_filter(array_diff_key($known, $stored), static fn (KnownFile $file) => Key::isKept($file->path));
        // Requests may be served meanwhile, so a rule comes before what it denies, and goes after it. Folders go last.
        $rank = static fn (KnownFile $file): array
            => [Key::isFolderMarker($file->path), Privacy::isRule($file->path), -strlen($file->path)];
        usort($gone, static fn (KnownFile $one, KnownFile $other): int => $rank($one) <=> $rank($other));
        array_map($restorer->remove(...), $gone);
        $rules = array_filter($stored, static fn (StoredFile $file): bool => Privacy::isRule($file->path));
        $restorer->restoreAll($rules, $known);
        $restorer->restoreAll(array_diff_key($stored, $rules), $known);
        return $restorer->count;
    }

    /**
     * @param array<StoredFile> $files
     * @param array<KnownFile> $known by path
     */
    private function restoreAll(array $files, array $known): void
    {
        $work = function () use (&$files, $known): void {
            while ($file = array_pop($files)) {
                $this->restore($file, $known[$file->path] ?? null);
            }
        };
        Concurrently::run(...array_fill(0, self::DOWNLOADS_AT_ONCE, $work));
    }

    private function restore(StoredFile $object, ?KnownFile $known): void
    {
        ($this->meanwhile)();
        $path = $object->path;
        $isKnown = $known !== null && in_array($object->etag, [$known->etag, $known->md5], true);
        if ($isKnown && !($this->undoesLocalChanges && self::isChanged($known))) {
            return;
        }
        if (Key::isFolderMarker($path)) {
            Folders::add(Path::parent($path));
            Ledger::current()->put(new KnownFile($path, 'folder', 0, md5(''), $object->etag));
            return;
        }
        $part = Ledger::FOLDER . '/download-' . bin2hex(random_bytes(8));
        try {
            if ($object->downloadTo($part)) {
                $this->replace($known, $part, $path, $object->etag);
            }
        } finally {
            Files::remove($part);
        }
    }

    private function replace(?KnownFile $known, string $part, string $path, string $etag): void
    {
        [$ledger, $lock, $md5] = [Ledger::current(), Ledger::lock($path), (string) md5_file($part)];
        if ($ledger->get($path)?->md5 !== $known?->md5) {
            return;
        }
        $size = (int) filesize($part);
        if (Disk::md5($path) !== $md5 && ($md5 !== $known?->md5 || $this->undoesLocalChanges)) {
            $this->noteChange($path, $known);
            Folders::add(Path::parent($path));
            if (is_dir(WritablePaths::onDisk($path))) {
                Folders::clear($path);
            }
            if (!@rename($part, WritablePaths::onDisk($path))) {
                throw Files::failure(WritablePaths::onDisk($path));
            }
        }
        $ledger->put(new KnownFile($path, '', $size, $md5, $etag));
        fclose($lock);
    }

    private function remove(KnownFile $known): void
    {
        $lock = Ledger::lock($known->path);
        if (Ledger::current()->get($known->path)?->md5 === $known->md5 && $known->etag !== KnownFile::NOT_STORED) {
            $file = WritablePaths::onDisk($known->path);
            if (!Key::isFolderMarker($known->path)) {
                $this->noteChange($known->path, $known);
                Files::remove($file);
            } elseif (!in_array(Path::parent($known->path), WritablePaths::names(), true)) {
                @rmdir(dirname($file));
            }
            Ledger::current()->remove($known->path);
        }
        fclose($lock);
    }

    private function noteChange(string $path, ?KnownFile $known): void
    {
        $this->count++;
        if (Disk::md5($path) !== $known?->md5) {
            Ledger::current()->note(Ledger::DISCARDED);
        }
    }

    private static function isChanged(KnownFile $known): bool
    {
        return Disk::stamp($known->path) !== $known->stamp && Disk::md5($known->path) !== $known->md5;
    }
}
