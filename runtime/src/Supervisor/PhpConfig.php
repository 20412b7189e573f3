<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Logging\Log;
use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\InheritedSettings;
use Mayfly\Settings\Limits;
use Mayfly\Settings\Settings;
use Mayfly\Sql\Mysqli\Procedural;
use Mayfly\Support\Paths;

/**
 * The php.ini settings that are known only at the start. A variable wins over mayfly.yaml, and that over a default.
 *
 * They reach php/start/start.ini through the environment. A file on the volume would not do: a worker could write one
 * that has the next command, or cron, run its code.
 */
final class PhpConfig
{
    /** The build puts mayfly.yaml's settings in the first. */
    private const FOLDERS = [Paths::RUNTIME . '/site/php', Paths::RUNTIME . '/php/start'];

    /** apache/php.conf fixes these. */
    private const FIXED = ['auto_prepend_file', 'output_buffering', 'output_handler', 'zlib.output_compression'];

    private const DEFAULTS = [
        'memory_limit' => '256M',
        'upload_max_filesize' => '64M',
        'post_max_size' => '0',
        'opcache.validate_timestamps' => '0',
        'opcache.revalidate_freq' => '0',
    ];

    private const FILE_FUNCTIONS = 'realpath,glob,tempnam,file_put_contents';

    /** Applies them to every PHP that is started from now on. */
    public static function apply(): void
    {
        foreach (array_intersect(self::FIXED, array_keys(ImageMetadata::get('php') ?? [])) as $name) {
            Log::warn("The PHP setting $name is ignored: with it, a response could leave before its writes are saved.");
        }
        array_map(putenv(...), self::assignments());
    }

    /** @return list<string> each as NAME=value, for a PHP's environment */
    public static function assignments(): array
    {
        $assignments = ['PHP_INI_SCAN_DIR=' . InheritedSettings::iniFoldersWith(...self::FOLDERS)];
        foreach (['disable_functions' => self::replacedFunctions()] + self::all() as $name => $value) {
            $assignments[] = 'MAYFLY_PHP_' . strtoupper(strtr($name, '.', '_')) . "=$value";
        }
        return $assignments;
    }

    /** @return array<string, string> */
    public static function all(): array
    {
        $variables = array_filter([
            'upload_max_filesize' => Limits::uploadBytes(),
            'memory_limit' => Limits::memoryBytes(),
        ]);
        // A base or a rehearsal may have given it more.
        $opcache = max(Limits::opcacheMegabytes(), (int) ini_get('opcache.memory_consumption'));
        $defaults = self::DEFAULTS + ['opcache.memory_consumption' => (string) $opcache];
        /** @var array<string, string> $settings */
        $settings = array_map(static fn (int $bytes): string => ($bytes >> 20) . 'M', $variables)
            + (Settings::isDev() ? ['opcache.validate_timestamps' => '1', 'opcache.revalidate_freq' => '0'] : [])
            + array_intersect_key(ImageMetadata::get('php') ?? [], $defaults)
            + $defaults;

        // A form holds more than its file.
        $megabytes = max(8, (@ini_parse_quantity($settings['upload_max_filesize']) >> 20) + 2);
        $isLarger = @ini_parse_quantity($settings['post_max_size']) > $megabytes << 20;
        return ($isLarger ? [] : ['post_max_size' => "{$megabytes}M"]) + $settings;
    }

    /** Those of the …-functions.php files that this site needs, as `disable_functions` takes them. */
    private static function replacedFunctions(): string
    {
        return self::FILE_FUNCTIONS
            . (ImageMetadata::get('checksAccess') ? ',is_writable,is_writeable' : '')
            . (Settings::usesMysql() ? '' : ',' . Procedural::replacedFunctions());
    }
}
