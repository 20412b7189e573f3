<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Durability\Acknowledger;
use Mayfly\Mail\Mail;
use Mayfly\Request\HealthCheck;
use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\Limits;
use Mayfly\Settings\Settings;
use Mayfly\State\ProcessContext;
use Mayfly\State\State;
use Mayfly\Support\Localhost;

/** Teaches Site Health this set-up. */
final class SiteHealth
{
    /** They are about updating in place, a MySQL server, or cache plugins. */
    private const IRRELEVANT_TESTS = [
        'wordpress_version', 'plugin_version', 'theme_version', 'php_version', 'plugin_theme_auto_updates',
        'update_temp_backup_writable', 'available_updates_disk_space', 'background_updates', 'dotorg_communication',
        'sql_server', 'persistent_object_cache', 'page_cache',
    ];

    public static function register(): void
    {
        add_filter('site_status_tests', self::tests(...));
        add_filter('debug_information', self::information(...));
        add_filter('site_status_test_php_modules', static function (array $modules): array {
            // GD does its work.
            return array_diff_key($modules, ['imagick' => true]);
        });
    }

    /**
     * @param array<string, array<string, mixed>> $tests
     * @return array<string, array<string, mixed>>
     */
    private static function tests(array $tests): array
    {
        $isLocal = Localhost::is(Settings::siteHost());
        $irrelevant = array_flip([...self::IRRELEVANT_TESTS, ...($isLocal ? ['https_status'] : [])]);
        $irrelevant = Settings::usesMysql() ? array_diff_key($irrelevant, ['sql_server' => true]) : $irrelevant;
        $tests = array_map(static fn (array $kind): array => array_diff_key($kind, $irrelevant), $tests);
        $own = [
            'sync' => self::sync(...),
            'code' => self::code(...),
            'updates' => UpdateReminder::health(...),
            'mail' => self::mail(...),
        ];
        foreach ($own as $name => $test) {
            $run = static fn (): array => self::result("mayfly_$name", ...$test());
            $tests['direct']["mayfly_$name"] = ['label' => "Mayfly: $name", 'test' => $run];
        }
        return $tests;
    }

    /** @return array<string, mixed> */
    private static function result(string $test, string $status, string $label, string $text): array
    {
        return compact('test', 'status', 'label') + [
            'description' => '<p>' . esc_html($text) . '</p>',
            'badge' => ['label' => 'Mayfly', 'color' => 'blue'],
            'actions' => '',
        ];
    }

    /** @return array{string, string, string} the status, the headline and the text */
    private static function sync(): array
    {
        if (Settings::usesMysql()) {
            return ['good', 'Your changes are stored on a database server', 'Its backups are made outside this site.'];
        }
        if (!ProcessContext::isReplicated()) {
            return ['recommended', 'Changes here are not kept', 'This is a trial, or a copy of the site.'];
        }
        $last = 'Last sync: ' . self::lastSync() . '.';
        return ($status = HealthCheck::status(State::read())) === 'ok'
            ? ['good', 'Your changes are safely stored', "Each one is copied off this server as it is saved. $last"]
            : ['critical', 'Changes cannot be saved just now', "The server's state is \"$status\". $last"];
    }

    /** @return array{string, string, string} */
    private static function code(): array
    {
        return ['good', 'The site\'s code is locked', LockedCode::message()];
    }

    /** @return array{string, string, string} */
    private static function mail(): array
    {
        return Mail::hasRoute()
            ? ['good', 'A mail service is set up', 'Password resets and forms are sent through it.']
            : ['recommended', 'The site cannot send mail', 'Password resets, forms and warnings need SMTP_URL set.'];
    }

    /**
     * @param array<string, array<string, mixed>> $sections
     * @return array<string, array<string, mixed>>
     */
    private static function information(array $sections): array
    {
        $database = Settings::usesMysql() ? ['Database' => $GLOBALS['wpdb']->db_server_info()] : [
            'Last sync' => self::lastSync(),
            'Database' => 'SQLite ' . \SQLite3::version()['versionString']
                . ', SQLite driver ' . ImageMetadata::get('driver'),
            'Database size' => size_format(filesize(ProcessContext::copy()->database())),
        ];
        $facts = ['Version' => ImageMetadata::get('mayfly'), ...$database, 'Workers' => Limits::workers()];
        $fields = [];
        foreach ($facts as $label => $value) {
            $fields[sanitize_title($label)] = ['label' => $label, 'value' => $value];
        }
        if (isset($sections['wp-filesystem'])) {
            $sections['wp-filesystem']['description'] = 'The folders that hold code are meant not to be writable.';
        }
        return ['mayfly' => ['label' => 'Mayfly', 'fields' => $fields]] + $sections;
    }

    private static function lastSync(): string
    {
        $time = Acknowledger::lastSync();
        return $time === null ? 'never' : wp_date('Y-m-d H:i:s T', $time) . ' (' . human_time_diff($time) . ' ago)';
    }
}
