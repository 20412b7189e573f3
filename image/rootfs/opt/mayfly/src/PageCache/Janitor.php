<?php

declare(strict_types=1);

namespace Mayfly\PageCache;

use Mayfly\Deadline;
use Mayfly\Env;
use Mayfly\Files;
use Mayfly\Settings;

/** The supervisor's part: turns the cache on, and frees the room of pages that are no longer served. */
final class Janitor
{
    /** Apache may have found a page, and be about to open it. */
    private const LINGER_SECONDS = 10;

    /** @var array<string, Deadline> by edition */
    private array $ended = [];
    private int $hour = 0;

    public static function isWanted(): bool
    {
        // Replicas on one MySQL server could not end each other's editions.
        return Env::flag('MAYFLY_PAGE_CACHE', true) && !Settings::isDev() && !Settings::usesMysql();
    }

    public static function start(): ?self
    {
        if (!self::isWanted()) {
            return null;
        }
        Edition::enable();
        return new self();
    }

    public function tick(): void
    {
        $names = array_diff(@scandir(Edition::FOLDER) ?: [], ['.', '..']);
        [$before, $this->hour] = [$this->hour, intdiv(time(), Page::LIFE)];
        if ($names && ($this->hour !== $before || Shelf::isDiskLow())) {
            Edition::suspend();
        }
        foreach (array_diff($names, [Edition::current()]) as $name) {
            if (($this->ended[$name] ??= Deadline::in(self::LINGER_SECONDS))->passed()) {
                Files::remove(Edition::FOLDER . "/$name");
                unset($this->ended[$name]);
            }
        }
    }
}
