<?php

declare(strict_types=1);

namespace Mayfly\Media;

/** The part of a file that a request asks for. */
final class ByteRange
{
    /** @param int $end just past its last byte */
    private function __construct(public readonly int $start, public readonly int $end)
    {
    }

    /** Null if the whole file is to be sent, which is also a right answer to several ranges or to a malformed one. */
    public static function parse(string $header, int $size): ?self
    {
        $part = [];
        if (!preg_match('/^bytes=(?=.*\d)(\d{0,18})-(\d{0,18})\z/i', trim($header), $part)) {
            return null;
        }
        [$first, $last] = [$part[1] ?? '', $part[2] ?? ''];
        return match (true) {
            $first === '' => new self(max(0, $size - (int) $last), $size),
            $last === '' => new self((int) $first, $size),
            (int) $last < (int) $first => null,
            default => new self((int) $first, min($size, (int) $last + 1)),
        };
    }

    /** @return array{int, int} where the bytes to send start and end */
    public static function sendHeaders(int $size, string $version): array
    {
        // The version itself must stay unguessable.
        $tag = '"' . md5($version) . '"';
        header('Accept-Ranges: bytes');
        header("ETag: $tag");
        $isSameFile = ($_SERVER['HTTP_IF_RANGE'] ?? $tag) === $tag;
        $range = $isSameFile ? self::parse((string) ($_SERVER['HTTP_RANGE'] ?? ''), $size) : null;
        if ($range === null) {
            header("Content-Length: $size");
            return [0, $size];
        }
        if (!$range->isSatisfiable()) {
            header("Content-Range: bytes */$size", true, 416);
            exit;
        }
        header("Content-Range: bytes $range->start-" . ($range->end - 1) . "/$size", true, 206);
        header('Content-Length: ' . ($range->end - $range->start));
        return [$range->start, $range->end];
    }

    public function isSatisfiable(): bool
    {
        return $this->start < $this->end;
    }
}
