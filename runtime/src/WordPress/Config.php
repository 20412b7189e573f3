<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Driver\Driver;
use Mayfly\Durability\CommandGate;
use Mayfly\Durability\WriteTracker;
use Mayfly\Logging\Log;
use Mayfly\Protocol\Salts;
use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\MysqlSettings;
use Mayfly\Settings\Settings;
use Mayfly\Settings\WordPressSettings;
use Mayfly\State\ProcessContext;
use Mayfly\Support\Failure;
use Mayfly\Writable\Changes;

/** The contents of wp-config.php. A constant's first definition wins, so the fixed come first and the defaults last. */
final class Config
{
    /** @return string the table prefix */
    public static function begin(): string
    {
        try {
            $copy = ProcessContext::copy();
        } catch (Failure $failure) {
            Log::failure($failure);
            exit(1);
        }
        if (PHP_SAPI === 'cli') {
            CommandGate::install(WriteTracker::current());
            Changes::follow(WriteTracker::current());
        }
        self::define(Settings::usesMysql() ? MysqlSettings::fromEnv()->constants() : [
            'DB_ENGINE' => self::dialect(),
            'DATABASE_TYPE' => self::dialect(),
            'DB_DIR' => "$copy->folder/",
            'DB_FILE' => basename($copy->database()),
        ]);
        self::define(ObjectCache::constants($copy));
        self::define([
            'DISALLOW_FILE_MODS' => true,
            'DISALLOW_FILE_EDIT' => true,
            'AUTOMATIC_UPDATER_DISABLED' => true,
            // The supervisor runs it, on time and with no visitors.
            'DISABLE_WP_CRON' => true,
        ]);
        return $copy->facts()['tablePrefix'];
    }

    public static function finish(): void
    {
        self::define(WordPressSettings::constants());
        $stored = ProcessContext::copy()->facts()['salts'];
        foreach (Salts::NAMES as $name) {
            self::define(array_filter([$name => WordPressSettings::salt($name) ?? $stored[$name] ?? null]));
        }
        self::define(WordPressSettings::debug() === null ? [] : ['WP_DEBUG' => WordPressSettings::debug()]);
        self::define(self::address());
        self::define(ImageMetadata::get('constants') ?? []);
        self::define([
            'DB_NAME' => WordPressSettings::databaseName(),
            'DB_USER' => '',
            'DB_PASSWORD' => '',
            'DB_HOST' => '',
            'DB_CHARSET' => WordPressSettings::charset(),
            'DB_COLLATE' => WordPressSettings::collation(),
            // WordPress would raise a lower limit, and ask for FTP keys because it does not own its code.
            'WP_MEMORY_LIMIT' => ini_get('memory_limit'),
            'WP_MAX_MEMORY_LIMIT' => ini_get('memory_limit'),
            'FS_METHOD' => 'direct',
            'WP_DEFAULT_THEME' => ImageMetadata::get('themes')[0] ?? '',
        ]);
    }

    /** @return array<string, mixed> */
    private static function address(): array
    {
        $url = Settings::siteUrl();
        if (ImageMetadata::get('multisite') === null || defined('MAYFLY_INSTALLING')) {
            return ['WP_HOME' => $url, 'WP_SITEURL' => $url];
        }
        return [
            'MULTISITE' => true,
            'SUBDOMAIN_INSTALL' => ImageMetadata::get('multisite') === 'subdomain',
            'DOMAIN_CURRENT_SITE' => Settings::siteHost(),
            'PATH_CURRENT_SITE' => '/',
            'SITE_ID_CURRENT_SITE' => 1,
            'BLOG_ID_CURRENT_SITE' => 1,
        ];
    }

    /** @param array<string, mixed> $constants those that are defined already stay as they are */
    public static function define(array $constants): void
    {
        foreach ($constants as $name => $value) {
            if (!defined($name)) {
                define($name, $value);
            }
        }
    }

    /** Plugins that are told "sqlite" send SQLite's own SQL, which only the driver takes, or leave features out. */
    private static function dialect(): string
    {
        return Driver::isKnownVersion() ? 'mysql' : 'sqlite';
    }
}
