<?php

declare(strict_types=1);

namespace Mayfly\Media;

/** The part of a file that a request asks for. */
final class ByteRange
{
    private const PIECE_BYTES = 65536;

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

    /** The version itself must stay unguessable. */
    public static function etagOf(string $version): string
    {
        return '"' . md5($version) . '"';
    }

    /**
     * Sends as much of a file as the request asks for, and ends it.
     *
     * @param \Closure(int, int): string $read gives at most that many bytes from an offset
     */
    public static function send(int $size, string $version, \Closure $read): never
    {
        [$offset, $end] = self::sendHeaders($size, self::etagOf($version));
        while ($offset < $end && $_SERVER['REQUEST_METHOD'] !== 'HEAD') {
            $piece = $read($offset, min(self::PIECE_BYTES, $end - $offset));
            echo $piece;
            $offset = $piece === '' ? $end : $offset + strlen($piece);
        }
        exit;
    }

    /** @return array{int, int} where the bytes to send start and end */
    private static function sendHeaders(int $size, string $tag): array
    {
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
