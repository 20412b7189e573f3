<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Durability\Gate;
use Mayfly\Mail\Mail;
use Mayfly\Media\ErrorPolicy;
use Mayfly\Media\WordPress\MediaHooks;
use Mayfly\PageCache\KnownPlugins;
use Mayfly\PageCache\RenderChecks;
use Mayfly\Writable\PluginHooks;

/** Everything that the runtime adds to WordPress, before any plugin loads. */
final class Hooks
{
    public static function register(): void
    {
        remove_action('shutdown', 'wp_ob_end_flush_all', 1);
        add_action('shutdown', Gate::flushUpperBuffers(...), 1, 0);
        // The rules are in the image's Apache configuration, and there is no .htaccess to write.
        add_filter('got_rewrite', '__return_true');
        add_filter('flush_rewrite_rules_hard', '__return_false');
        add_filter('wp_image_editors', static fn (array $editors): array => [PdfEditor::class, ...$editors]);

        DownloadMonitor::register();
        KnownPlugins::register();
        LockedCode::register();
        NoUpdates::register();
        SiteHealth::register();
        Loopback::register();
        Mail::register();
        MediaHooks::register();
        MissingCode::register();
        PluginHooks::register();
        RedundantPlugins::register();
        RenderChecks::register(ErrorPolicy::hasFailed(...));
        Staging::register();
        TrialNotice::register();
        UpdateReminder::register();
        Wordfence::register();
    }
}
