<?php

declare(strict_types=1);

namespace Mayfly\PageCache;

use Mayfly\Durability\Gate;
use Mayfly\State\WorkingCopy;
use Mayfly\Support\Paths;

/**
 * A request that qualifies for the cache, and that Apache had no page for.
 *
 * If a page is stored and all that it read is unchanged, that is sent. Otherwise WordPress draws it. The visitor's own
 * page is stored only if nothing else in their request can have shaped it. If something may have, an AnonymousRequest
 * fetches the one that is stored.
 */
final class CacheMiss
{
    private readonly PageStore $store;

    /** As it was before the page's first read. */
    private ?Watchlist $watchlist = null;

    /** @param string|null $generation null while a change is being made */
    private function __construct(
        private readonly Visit $visit,
        private readonly ?string $generation,
        private readonly bool $isOwn,
    ) {
        $this->store = new PageStore($visit);
    }

    /** Call before the state is read, since that chooses the database. */
    public static function begin(): ?self
    {
        $isOwn = AnonymousRequest::recognize();
        $visit = $_SERVER['SCRIPT_FILENAME'] === Paths::SITE . '/index.php' ? Visit::current() : null;
        // Apache's variables hold the generation's name, and a page may print them.
        $_SERVER = array_diff_key($_SERVER, array_flip(preg_grep('/MAYFLY_PAGE_/', array_keys($_SERVER)) ?: []));
        if ($visit !== null && Rules::excludes($visit->path())) {
            header('Cache-Status: Mayfly; fwd=bypass; detail=excluded');
            return null;
        }
        return $visit === null ? null : new self($visit, Generation::join(), $isOwn);
    }

    /**
     * Ends the request if a stored page can answer it.
     *
     * @param \Closure(string): string $digestOfUpload
     */
    public function sendOrRecord(WorkingCopy $copy, \Closure $digestOfUpload): void
    {
        $isUnchanged = static fn (Dependencies $reads): bool => $reads->areUnchanged($copy, $digestOfUpload);
        try {
            $isSent = $this->sendStored($copy, $isUnchanged);
        } catch (\Throwable) {
            // A table that the page read may be gone, or the uploads' store may be down.
            $isSent = false;
        }
        if ($isSent) {
            exit;
        }
        $this->watchlist = Watchlist::read();
        Recording::start($copy->database());
        Gate::onWholeResponse(fn (string $body) => $this->end($body, $copy, $isUnchanged));
    }

    /** @param \Closure(Dependencies): bool $isUnchanged */
    private function sendStored(WorkingCopy $copy, \Closure $isUnchanged): bool
    {
        $page = $this->store->find();
        if ($page === null || $page->copy !== $copy->folder) {
            return false;
        }
        if ($this->generation !== null && $this->store->isPublished($page, $this->generation)) {
            return $page->send('Mayfly; hit');
        }
        if (!$page->dependencies->isRepeatable) {
            return false;
        }
        $isWatched = $this->generation !== null && Watchlist::add($page->dependencies->keys);
        if (!$isUnchanged($page->dependencies)) {
            return false;
        }
        if ($isWatched) {
            $this->store->publish($page, $this->generation);
        }
        if ($this->isOwn) {
            $this->store->release();
        }
        return $page->send('Mayfly; hit; detail=rechecked');
    }

    /** @param \Closure(Dependencies): bool $isUnchanged */
    private function end(string $body, WorkingCopy $copy, \Closure $isUnchanged): void
    {
        try {
            // PHP drops what is printed once it has seen the client leave.
            $reason = connection_aborted() ? 'unfinished' : $this->offer($body, $copy, $isUnchanged);
        } catch (\Throwable) {
            // The site may have disabled a function that is needed. The visitor gets the page all the same.
            $reason = 'error';
        }
        self::report($reason);
    }

    /**
     * @param \Closure(Dependencies): bool $isUnchanged
     * @return string|null a word for why the page is not to be stored
     */
    private function offer(string $body, WorkingCopy $copy, \Closure $isUnchanged): ?string
    {
        $page = self::response($body);
        $reason = $page->reasonNotToCache($this->visit->isHead()) ?? RenderChecks::reasonNotToCache();
        $reads = Recording::finish();
        if ($reason !== null || $reads === null) {
            return $reason;
        }
        $variation = Variation::of($page);
        if ($variation->isPersonal) {
            return 'vary';
        }
        $traits = $this->store->addTraits($variation->traits);
        if ($this->isOwn) {
            $this->store->release();
        }
        if (!PageStore::hasRoom()) {
            return 'no-room';
        }
        // A change to anything that was watched from the start would have ended the generation.
        $isCertain = $this->isSameGeneration() && $this->watchlist?->missing($reads->keys) === [];
        if (!$isCertain && !($reads->isRepeatable ? $isUnchanged($reads) : $this->isSameGeneration())) {
            return 'site-changed';
        }
        Watchlist::add($reads->keys);
        $isShareable = $variation->isComplete && $this->visit->isPlain() && !$this->visit->showsIn($body);
        if (($isCertain || $reads->isRepeatable) && ($this->isOwn || $isShareable)) {
            $this->keep($body, $reads, $copy, $isCertain);
        } elseif (!$this->isOwn && $this->store->reserve()) {
            AnonymousRequest::send($this->visit, $traits);
        }
        if (!$this->isOwn && $traits === [Visit::DEVICE]) {
            $this->refreshOtherDevice();
        }
        return null;
    }

    /** What has changed for one device has most likely changed for the other, whose next visitor is then spared. */
    private function refreshOtherDevice(): void
    {
        $visit = $this->visit->fromOtherDevice();
        $store = new PageStore($visit);
        $page = $store->find();
        $isCurrent = $page !== null && $this->generation !== null && $store->isPublished($page, $this->generation);
        if ($page !== null && !$isCurrent && $store->reserve()) {
            AnonymousRequest::send($visit, [Visit::DEVICE]);
        }
    }

    /** @param bool $isCertain if it is not, the next visit checks the page again before Apache is given it */
    private function keep(string $body, Dependencies $reads, WorkingCopy $copy, bool $isCertain): void
    {
        // A plugin may add a cookie just as the headers leave.
        self::report(null);
        flush();
        $page = self::response($body);
        $stored = $page->reasonNotToCache(isHead: false) === null
            ? StoredPage::write($page, $reads, $copy->folder, $this->visit->hour())
            : null;
        if ($stored === null) {
            // It is no use to ask again at once.
            $this->store->reserve();
            return;
        }
        $this->store->keep($stored);
        if ($isCertain && $this->generation !== null) {
            $this->store->publish($stored, $this->generation);
        }
        Eviction::noteStored($stored);
    }

    private function isSameGeneration(): bool
    {
        return $this->generation !== null && Generation::current() === $this->generation;
    }

    private static function response(string $body): Page
    {
        $headers = preg_grep('/^Cache-Status: Mayfly;/', headers_list(), PREG_GREP_INVERT) ?: [];
        return new Page((int) http_response_code(), array_values($headers), $body);
    }

    private static function report(?string $reason): void
    {
        if (!headers_sent()) {
            header('Cache-Status: Mayfly; fwd=miss' . ($reason === null ? '' : "; detail=$reason"), false);
        }
    }
}
