<?php

declare(strict_types=1);

namespace Mayfly\Media\Stream;

/** A file that is open in a writable folder. */
final class DiskFile implements OpenFile
{
    /** @param resource $file */
    public function __construct(public readonly mixed $file, public readonly bool $isAppending)
    {
        stream_set_read_buffer($file, 0);
    }

    public function size(): int
    {
        return (fstat($this->file) ?: [])['size'] ?? 0;
    }

    public function read(int $offset, int $count): string
    {
        fseek($this->file, $offset);
        return (string) @fread($this->file, $count);
    }

    public function write(int $offset, string $data): int
    {
        fseek($this->file, $offset);
        return (int) @fwrite($this->file, $data);
    }

    public function truncate(int $size): bool
    {
        return @ftruncate($this->file, $size);
    }
}
