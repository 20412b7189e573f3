<?php

declare(strict_types=1);

namespace Mayfly\Request;

use Mayfly\Durability\Gate;
use Mayfly\Durability\UnavailableResponse;
use Mayfly\Durability\WriteTracker;
use Mayfly\Media\CachedPages;
use Mayfly\Media\UrlHandler;
use Mayfly\PageCache\CacheMiss;
use Mayfly\State\Phase;
use Mayfly\State\ProcessContext;
use Mayfly\Support\Failure;
use Mayfly\Support\Localhost;
use Mayfly\Writable\Changes;
use Mayfly\Writable\FileServer;

/** What happens to every request before the script that it asked for. */
final class Bootstrap
{
    public static function run(): void
    {
        $miss = CacheMiss::begin();
        if (ProcessContext::state()->phase === Phase::Trial && !Localhost::is($_SERVER['HTTP_HOST'] ?? '')) {
            header('Content-Type: text/plain', true, 421);
            exit("This is a throwaway trial, which is served only on localhost.\n");
        }
        CanonicalHost::apply();
        try {
            $copy = ProcessContext::copy();
        } catch (Failure) {
            UnavailableResponse::headers();
            exit(UnavailableResponse::body('The site is starting. Please wait a few seconds and try again.'));
        }
        FileServer::handle();
        UrlHandler::handle();
        $miss?->sendOrRecord($copy, CachedPages::digestOf(...));
        CachedPages::noteWritable();
        Changes::follow(WriteTracker::current());
        Gate::install(WriteTracker::current());
    }
}
