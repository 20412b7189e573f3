<?php

declare(strict_types=1);

namespace Mayfly\PageCache;

use Mayfly\Support\Files;
use Mayfly\Support\Json;
use Mayfly\Support\Paths;

/**
 * Finds and keeps the variants of one visit's address. The index has ADDRESS.traits, which lists what they differ by,
 * and for each of them ADDRESS.VARIANT, a link to its StoredPage.
 */
final class PageStore
{
    public const FOLDER = Paths::RUN . '/page-store';
    public const INDEX = self::FOLDER . '/index';

    /** 32 MB. The volume may be a tmpfs, and so count as memory. */
    public const MOST_BLOCKS = 8192;
    private const LEAST_FREE = 64 * 1024 * 1024;

    /** How long after asking for a copy that never came the container may ask again. */
    public const RETRY_SECONDS = 60;

    /** @var list<string> */
    private array $traits;

    private readonly string $address;

    /** The page that was stored when this visit began. */
    private ?string $found = null;

    public function __construct(private readonly Visit $visit)
    {
        $this->address = self::INDEX . "/{$visit->address()}";
        /** @var list<string> $traits */
        $traits = Json::decode((string) @file_get_contents("$this->address.traits")) ?? [];
        $this->traits = $traits;
    }

    public static function isDiskLow(): bool
    {
        return disk_free_space(self::FOLDER) < self::LEAST_FREE;
    }

    public static function usedBlocks(): int
    {
        return array_sum(array_map(StoredPage::blocksOf(...), StoredPage::names()));
    }

    public static function hasRoom(): bool
    {
        return self::usedBlocks() < self::MOST_BLOCKS && !self::isDiskLow();
    }

    /**
     * One variant may read what another does not, and all are filed by everything that any has read.
     *
     * @param list<string> $traits
     * @return list<string> all of them
     */
    public function addTraits(array $traits): array
    {
        $all = array_unique([...$this->traits, ...$traits]);
        sort($all);
        return $this->traits = $all;
    }

    /** The latest page for this visit, which may be out of date. */
    public function find(): ?StoredPage
    {
        $name = $this->found = self::nameAt($this->entry());
        return $name !== null && StoredPage::hourOf($name) === $this->visit->hour() ? StoredPage::read($name) : null;
    }

    public function keep(StoredPage $page): void
    {
        $file = "$this->address.traits";
        if ($this->traits !== [] && @file_get_contents($file) !== Json::encode($this->traits)) {
            Files::write($file, Json::encode($this->traits));
        }
        self::link($this->entry(), "../pages/$page->name");
    }

    /** Has the page sent with no more checks, for as long as the generation lasts: by Apache, if that can tell whom to. */
    public function publish(StoredPage $page, string $generation): void
    {
        @mkdir(Generation::FOLDER . "/$generation", 0700);
        $links = $this->traits === [] ? Visit::DEVICES : [$this->linkSuffix()];
        foreach ($links as $suffix) {
            self::link($this->published($generation, $suffix), "../../page-store/pages/$page->name");
        }
    }

    public function isPublished(StoredPage $page, string $generation): bool
    {
        return self::nameAt($this->published($generation, $this->linkSuffix())) === $page->name;
    }

    /** True for the one visitor, of all who miss the page together, who is to ask for a copy. */
    public function reserve(): bool
    {
        $marker = $this->marker();
        $askedAt = @filemtime($marker);
        return $askedAt === false
            ? (bool) @fopen($marker, 'xe')
            : time() - $askedAt > self::RETRY_SECONDS && @touch($marker);
    }

    /** Lets the next visitor ask again. */
    public function release(): void
    {
        @unlink($this->marker());
    }

    /** The name of the page that a link leads to. */
    public static function nameAt(string $link): ?string
    {
        $target = @readlink($link);
        return $target === false ? null : basename($target);
    }

    private function entry(): string
    {
        return "$this->address.{$this->visit->variant($this->traits)}";
    }

    /** Named for the page to be replaced, so that a visitor who asks just too late holds up no later copy. */
    private function marker(): string
    {
        return "{$this->entry()}.$this->found.asked";
    }

    private function linkSuffix(): string
    {
        $isForApache = array_diff($this->traits, [Visit::DEVICE]) === [];
        return $isForApache ? $this->visit->device() : $this->visit->variant($this->traits);
    }

    private function published(string $generation, string $suffix): string
    {
        return Generation::FOLDER . "/$generation/{$this->visit->key()}-$suffix";
    }

    private static function link(string $path, string $target): void
    {
        $temporary = "$path." . posix_getpid();
        if (@symlink($target, $temporary) && !@rename($temporary, $path)) {
            @unlink($temporary);
        }
    }
}
