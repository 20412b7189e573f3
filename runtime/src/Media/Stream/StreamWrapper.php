<?php

declare(strict_types=1);

namespace Mayfly\Media\Stream;

use Mayfly\Media\ErrorPolicy;
use Mayfly\Media\LocalCache;
use Mayfly\Media\Path;

// PHP names these methods.
// phpcs:disable PSR1.Methods.CamelCapsMethodName

/** The stream wrapper of mayfly://, through which PHP's file functions reach the uploads. */
final class StreamWrapper
{
    /** PHP's STREAM_OPEN_FOR_INCLUDE, which it does not define for scripts. */
    private const FOR_INCLUDE = 128;

    public mixed $context;

    private string $path;
    private OpenFile $contents;
    private int $position = 0;
    private bool $isAtEnd = false;

    /** @var resource|null */
    private mixed $lock = null;

    /** @var \ArrayIterator<int, string> */
    private \ArrayIterator $names;

    public function stream_open(string $file, string $mode, int $options): bool
    {
        return self::call($file, function (string $path) use ($mode, $options): void {
            if ($options & self::FOR_INCLUDE) {
                throw new FileError('Nothing in the uploads folder is run as code');
            }
            [$this->path, $this->contents] = [$path, self::operations($path)::open($path, $mode)];
        }, isWrite: trim($mode, 'bte') !== 'r');
    }

    public function stream_read(int $count): string|false
    {
        $data = ErrorPolicy::guard(fn (): string => $this->contents->read($this->position, $count));
        $this->position += strlen((string) $data);
        $this->isAtEnd = (string) $data === '' || $this->position >= $this->contents->size();
        return $data;
    }

    public function stream_write(string $data): int|false
    {
        $writable = $this->contents;
        if (!$writable instanceof WritableFile && !$writable instanceof DiskFile) {
            return false;
        }
        $offset = $writable->isAppending ? $writable->size() : $this->position;
        $this->position = $offset + strlen($data);
        return ErrorPolicy::guard(static fn (): int => $writable->write($offset, $data), isWrite: true);
    }

    public function stream_truncate(int $size): bool
    {
        $file = $this->contents;
        return ($file instanceof WritableFile || $file instanceof DiskFile) && $file->truncate($size);
    }

    public function stream_seek(int $offset, int $whence): bool
    {
        $offset += [SEEK_SET => 0, SEEK_CUR => $this->position, SEEK_END => $this->contents->size()][$whence];
        if ($offset >= 0) {
            [$this->position, $this->isAtEnd] = [$offset, false];
        }
        return $offset >= 0;
    }

    public function stream_tell(): int
    {
        return $this->position;
    }

    public function stream_eof(): bool
    {
        return $this->isAtEnd;
    }

    /** Some code flushes after each line, so a file is sent when it is closed or unlocked, or the response leaves. */
    public function stream_flush(): bool
    {
        return true;
    }

    public function stream_close(): void
    {
        if ($this->contents instanceof WritableFile) {
            WritableFiles::close($this->contents);
        }
        $this->lock = null;
    }

    /** An operation of 0 asks whether locks work. */
    public function stream_lock(int $operation): bool
    {
        if ($this->contents instanceof DiskFile) {
            return $operation === 0 || flock($this->contents->file, $operation);
        }
        $writable = $this->contents instanceof WritableFile ? $this->contents : null;
        if (($operation & ~LOCK_NB) === LOCK_UN) {
            $isSaved = $writable === null || WritableFiles::save($writable);
            $this->lock = null;
            return $isSaved;
        }
        return $operation === 0 || ErrorPolicy::guard(function () use ($operation, $writable): bool {
            if (!flock($this->lock ??= LocalCache::lockFile("file $this->path"), $operation)) {
                return false;
            }
            if ($writable) {
                $writable->refresh();
            } else {
                $this->contents = ReadOnlyFile::latest($this->path) ?? $this->contents;
            }
            return true;
        });
    }

    /** @return array<string, int> */
    public function stream_stat(): array
    {
        $entry = ErrorPolicy::guard(fn (): mixed => self::operations($this->path)::find($this->path));
        return self::stat(false, $this->contents->size(), $entry ? $entry->modified : time());
    }

    public function stream_set_option(): bool
    {
        return false;
    }

    /** There is no descriptor to give. */
    public function stream_cast(): bool
    {
        return false;
    }

    /** Owners and modes mean nothing in a store, so setting them changes nothing. */
    public function stream_metadata(string $file, int $option, mixed $value): bool
    {
        return self::call($file, static fn (string $path): mixed => $option === STREAM_META_TOUCH
            ? self::operations($path)::touch($path, $value[0] ?? null)
            : self::operations($path)::find($path) ?? throw FileError::missing());
    }

    /** @return array<string, int>|false */
    public function url_stat(string $file): array|false
    {
        $path = Path::of($file);
        $entry = $path === null
            ? null
            : ErrorPolicy::guard(static fn (): mixed => self::operations($path)::find($path));
        return $entry ? self::stat($entry->isFolder(), $entry->size, $entry->modified) : false;
    }

    public function unlink(string $file): bool
    {
        return self::call($file, static fn (string $path) => self::operations($path)::unlink($path));
    }

    public function rename(string $file, string $to): bool
    {
        return self::call($file, static function (string $path) use ($to): void {
            $target = Path::of($to) ?? throw FileError::missing();
            self::operations($path, $target)::rename($path, $target);
        });
    }

    public function mkdir(string $file): bool
    {
        return self::call($file, static fn (string $path) => self::operations($path)::mkdir($path), isWrite: false);
    }

    public function rmdir(string $file): bool
    {
        return self::call($file, static fn (string $path) => self::operations($path)::rmdir($path), isWrite: false);
    }

    public function dir_opendir(string $file): bool
    {
        return self::call($file, function (string $path): void {
            $this->names = new \ArrayIterator(['.', '..', ...self::operations($path)::names($path)]);
        }, isWrite: false);
    }

    public function dir_readdir(): string|false
    {
        $name = $this->names->current();
        $this->names->next();
        return $name ?? false;
    }

    public function dir_rewinddir(): bool
    {
        $this->names->rewind();
        return true;
    }

    public function dir_closedir(): bool
    {
        return true;
    }

    /** @return class-string<DiskOperations>|class-string<FileOperations> */
    private static function operations(string ...$paths): string
    {
        return array_filter($paths, DiskOperations::covers(...)) === [] ? FileOperations::class : DiskOperations::class;
    }

    /** @param callable(string): mixed $work given the path in the uploads folder */
    private static function call(string $file, callable $work, bool $isWrite = true): bool
    {
        try {
            $path = Path::of($file) ?? throw FileError::missing();
            return ErrorPolicy::guard(static fn (): mixed => $work($path), $isWrite) !== false;
        } catch (FileError $error) {
            trigger_error("$file: {$error->getMessage()}", E_USER_WARNING);
            return false;
        }
    }

    /** @return array<string, int> */
    private static function stat(bool $isFolder, int $size, int $time): array
    {
        return ['mode' => $isFolder ? 0040755 : 0100644, 'uid' => posix_getuid(), 'gid' => posix_getgid(), 'nlink' => 1]
            + ['size' => $size, 'atime' => $time, 'mtime' => $time, 'ctime' => $time];
    }
}
