<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\InheritedSettings;
use Mayfly\Settings\Limits;
use Mayfly\Settings\ProxySettings;
use Mayfly\Settings\Settings;
use Mayfly\Support\Files;
use Mayfly\Support\Localhost;
use Mayfly\Support\Paths;

/** What the files in apache/ are told: variables, defines, and the two files that are made at the start. */
final class ApacheConfig
{
    /** @return array<string, string> */
    public static function variables(): array
    {
        $url = Settings::siteUrl();
        $isSecure = str_starts_with($url, 'https:') || Localhost::is(Settings::siteHost());
        return [
            'MAYFLY_APACHE_LISTEN' => ltrim(Settings::listen() . ':' . Settings::port(), ':'),
            'MAYFLY_APACHE_RUN' => Paths::RUN,
            'MAYFLY_APACHE_WORKERS' => (string) Limits::workers(),
            'MAYFLY_APACHE_PHP' => glob('/usr/lib/apache2/modules/libphp*.so')[0] ?? '',
            'MAYFLY_APACHE_NAME' => $url,
            'MAYFLY_APACHE_HTTPS' => $isSecure ? 'on' : 'off',
            'MAYFLY_APACHE_PROXY_HEADER' => ProxySettings::header(),
            'MAYFLY_APACHE_DISABLED_FUNCTIONS' => strval(ImageMetadata::get('php')['disable_functions'] ?? ''),
            // So that no request has to work it out again.
            'MAYFLY_WORKERS' => (string) Limits::workers(),
            'PHP_INI_SCAN_DIR' => InheritedSettings::iniFoldersWith(Paths::RUNTIME . '/apache/php'),
        ];
    }

    /** @return list<string> arguments for Apache */
    public static function defines(): array
    {
        $defines = array_filter([
            'DEV' => Settings::isDev(),
            'NETWORK' => ImageMetadata::get('multisite') !== null,
            'NOINDEX' => Settings::isNoindex(),
            'PAGES' => Settings::usesPageCache(),
            'PROXIES' => ProxySettings::trusted() !== [],
            'SUBFOLDERS' => ImageMetadata::get('multisite') === 'subfolder',
        ]);
        return array_map(static fn (string $name): string => "-DMAYFLY_$name", array_keys($defines));
    }

    public static function writeFiles(): void
    {
        Files::write(Paths::RUN . '/proxies.txt', implode("\n", ProxySettings::trusted()) . "\n");
        Files::write(Paths::RUN . '/writable.conf', WritableConfig::directives());
        // Apache never sees TLS, so the usual rule that forces https would redirect for ever.
        $directives = (string) @file_get_contents(Paths::RUNTIME . '/site/apache.conf');
        Files::write(
            Paths::RUN . '/directives.conf',
            str_ireplace('%{HTTPS}', '%{ENV:MAYFLY_APACHE_HTTPS}', $directives),
        );
    }
}
