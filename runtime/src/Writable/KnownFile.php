<?php

declare(strict_types=1);

namespace Mayfly\Writable;

/** A file as it was when the disk and the stores last agreed on it. */
final class KnownFile
{
    /** The ETag of what the image or the start has put there. */
    public const NOT_STORED = 'not stored';

    /**
     * @param string $stamp what Disk::stamp() gave before the file was read
     * @param string $etag of its object, if that was downloaded
     */
    public function __construct(
        public readonly string $path,
        public readonly string $stamp,
        public readonly int $size,
        public readonly string $md5,
        public readonly string $etag = '',
    ) {
    }
}
