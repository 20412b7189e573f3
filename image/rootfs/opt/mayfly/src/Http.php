<?php

declare(strict_types=1);

namespace Mayfly;

/** What every curl transfer of the runtime shares. */
final class Http
{
    /** @var (\Closure(): bool)|null Asked about once a second during a transfer; true abandons it. */
    public static ?\Closure $abandon = null;

    public static function isAbandoned(): bool
    {
        return self::$abandon !== null && (self::$abandon)();
    }

    /** @return array<int, mixed> */
    public static function options(?Deadline $deadline): array
    {
        return [
            CURLOPT_RETURNTRANSFER => true,
            CURLOPT_NOSIGNAL => true,
            CURLOPT_CONNECTTIMEOUT => 5,
            CURLOPT_TIMEOUT_MS => $deadline === null ? 0 : max(1, (int) ($deadline->left() * 1000)),
            CURLOPT_NOPROGRESS => self::$abandon === null,
            CURLOPT_XFERINFOFUNCTION => static fn (): int => (int) self::isAbandoned(),
        ];
    }
}
