<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\Settings;

/** Says in one notice what Mayfly does in place of the active cache and backup plugins. */
final class RedundantPlugins
{
    public static function register(): void
    {
        // Plugins clear their own screens of others' notices before this.
        add_action('in_admin_header', static function (): void {
            add_action('all_admin_notices', self::notice(...));
        }, PHP_INT_MAX);
        add_filter('updraftplus_backup_makezip_uploads', self::warnUpdraftPlus(...));
    }

    /** ZipArchive leaves out a stream's files in silence. This gets into the backup's log, its result and its mail. */
    private static function warnUpdraftPlus(mixed $folder): mixed
    {
        $GLOBALS['updraftplus']->log('The media are not in this backup: they are not on this server.', 'warning');
        return $folder;
    }

    private static function notice(): void
    {
        $active = current_user_can('manage_options') ? self::active() : [];
        $isPluginScreen = !empty($GLOBALS['plugin_page']);
        // Nobody is to start a backup without having been told what it lacks.
        $isShown = $isPluginScreen
            ? isset($active['backup'])
            : $active !== [] && in_array($GLOBALS['pagenow'], ['index.php', 'plugins.php'], true);
        if (!$isShown) {
            return;
        }
        $text = '';
        foreach ($active as $job => $names) {
            $advice = $job === 'backup' ? self::onBackups() : self::onCaching();
            $text .= '<p><strong>' . esc_html(implode(', ', $names)) . ':</strong> ' . esc_html($advice) . '</p>';
        }
        wp_admin_notice($text, ['type' => 'warning', 'id' => 'mayfly-redundant', 'paragraph_wrap' => false]);
    }

    /** @return array<string, list<string>> their names, by the job that they do */
    private static function active(): array
    {
        /** @var array<string, string> $jobs */
        $jobs = ImageMetadata::get('redundantPlugins') ?? [];
        /** @var array<string, array{Name: string}> $plugins */
        $plugins = $jobs === [] ? [] : get_plugins();
        $active = [];
        foreach ($plugins as $file => $plugin) {
            $job = $jobs[basename(explode('/', $file)[0], '.php')] ?? null;
            // On MySQL there is no page cache, and an object cache is welcome.
            if ($job !== null && is_plugin_active($file) && !($job === 'cache' && Settings::usesMysql())) {
                $active[$job][] = $plugin['Name'];
            }
        }
        return $active;
    }

    private static function onBackups(): string
    {
        $kept = Settings::usesMysql()
            ? 'This site\'s media are kept off this server, and its database is backed up outside WordPress.'
            : 'Each change to this site is copied off this server as it is saved, and can be undone for '
                . Settings::historyDays() . ' days.';
        return 'Do not rely on a backup plugin here. The media are not on this server\'s disk, so its backups can '
            . "lack them even when it reports success. $kept";
    }

    private static function onCaching(): string
    {
        return 'This site has its own page cache, which is refreshed whenever something changes. '
            . 'A plugin\'s cache is not needed, and cannot be set up here.';
    }
}
