<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Settings\MysqlSettings;
use Mayfly\Settings\Settings;
use Mayfly\Sql\Mysqli\Link;
use Mayfly\Sql\Mysqli\Procedural;

/**
 * Has Wordfence keep its firewall's rules and settings in the database. By default they are PHP files, which go with
 * the container. It connects by itself, and would look for the keys in the text of wp-config.php.
 */
final class Wordfence
{
    /** It sets these in each request, and saves them even if they are unchanged, unless it has read them before. */
    private const RESAVED = [
        'wordpressPluginVersions', 'wordpressThemeVersions', 'patternBlocks', 'countryBlocks', 'otherBlocks',
        'lockouts',
    ];

    public static function register(): void
    {
        if (!is_dir(WP_PLUGIN_DIR . '/wordfence') || defined('WFWAF_STORAGE_ENGINE')) {
            return;
        }
        /** @var \wpdb $wpdb */
        $wpdb = $GLOBALS['wpdb'];
        $connection = self::connectionOf($wpdb);
        if ($connection !== null) {
            Config::define([
                'WFWAF_STORAGE_ENGINE' => 'mysqli',
                'WFWAF_DB_NAME' => constant('DB_NAME'),
                'WFWAF_DB_USER' => constant('DB_USER'),
                'WFWAF_DB_PASSWORD' => constant('DB_PASSWORD'),
                'WFWAF_TABLE_PREFIX' => $wpdb->base_prefix,
                ...$connection,
            ]);
            add_action('plugins_loaded', self::readResaved(...), PHP_INT_MIN);
        }
    }

    private static function readResaved(): void
    {
        // @mago-expect analysis:non-existent-method
        $storage = class_exists('wfWAF', false) ? \wfWAF::getInstance()?->getStorageEngine() : null;
        foreach (self::RESAVED as $name) {
            $storage?->getConfig($name, null, 'synced');
        }
    }

    /** @return array<string, mixed>|null null with another version of the SQLite driver, which has no mysqli to lend */
    private static function connectionOf(\wpdb $wpdb): ?array
    {
        if (Settings::usesMysql()) {
            return [
                'WFWAF_DB_HOST' => constant('DB_HOST'),
                'WFWAF_DB_CHARSET' => constant('DB_CHARSET'),
                'WFWAF_MYSQL_CLIENT_FLAGS' => MysqlSettings::fromEnv()->flags(),
            ];
        }
        $link = $wpdb->__get('dbh');
        if (!$link instanceof Link) {
            return null;
        }
        Procedural::share($link);
        return ['WFWAF_DB_HOST' => Procedural::SHARED_HOST];
    }
}
