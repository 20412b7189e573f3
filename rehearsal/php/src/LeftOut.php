<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** Runs one request without some of the site's code. */
final class LeftOut
{
    private const MUST_USE = ABSPATH . 'wp-content/mu-plugins';

    /** @param list<array{kind: string, name: string}> $code */
    public static function these(array $code): void
    {
        $names = ['plugin' => [], 'mu-plugin' => [], 'theme' => []];
        foreach ($code as ['kind' => $kind, 'name' => $name]) {
            $names[$kind][] = $name;
        }
        if ($names['plugin'] !== []) {
            self::plugins(static fn (string $file): bool => !in_array(self::nameOf($file), $names['plugin'], true));
        }
        if ($names['mu-plugin'] !== []) {
            self::mustUsePlugins($names['mu-plugin']);
        }
        if ($names['theme'] !== []) {
            self::theme();
        }
    }

    public static function everything(): void
    {
        self::plugins(static fn (): bool => false);
        self::mustUsePlugins(array_values(array_diff(self::mustUseNames(), ['0-mayfly', 'zz-mayfly'])));
        self::theme();
    }

    /** `akismet` for akismet/akismet.php, and `hello` for hello.php. */
    public static function nameOf(string $file): string
    {
        return (string) preg_replace('~/.*|\.php\z~s', '', $file);
    }

    /** @param \Closure(string): bool $isKept */
    private static function plugins(\Closure $isKept): void
    {
        add_filter('option_active_plugins', static fn (mixed $files): array
            => is_array($files) ? array_values(array_filter(array_filter($files, 'is_string'), $isKept)) : []);
        add_filter('site_option_active_sitewide_plugins', static fn (mixed $times): array
            => is_array($times) ? array_filter($times, $isKept, ARRAY_FILTER_USE_KEY) : []);
        // A plugin that saves the list would save it shortened, for the later requests too.
        $unchanged = static fn (mixed $new, mixed $old): mixed => $old;
        add_filter('pre_update_option_active_plugins', $unchanged, PHP_INT_MAX, 2);
        add_filter('pre_update_site_option_active_sitewide_plugins', $unchanged, PHP_INT_MAX, 2);
    }

    /**
     * WordPress has no filter for these, so it gets a folder of links to the others.
     *
     * @param list<string> $names
     */
    private static function mustUsePlugins(array $names): void
    {
        if ($names === []) {
            return;
        }
        $folder = Notes::FOLDER . '/mu-plugins-' . bin2hex(random_bytes(8));
        mkdir($folder);
        foreach (self::mustUseNames() as $entry => $name) {
            if (!in_array($name, $names, true)) {
                symlink(self::MUST_USE . "/$entry", "$folder/$entry");
            }
        }
        define('WPMU_PLUGIN_DIR', $folder);
    }

    /** @return array<string, string> by file or folder */
    private static function mustUseNames(): array
    {
        $entries = array_diff(scandir(self::MUST_USE) ?: [], ['.', '..']);
        return array_combine($entries, array_map(self::nameOf(...), $entries));
    }

    private static function theme(): void
    {
        foreach (['template_directory', 'stylesheet_directory'] as $hook) {
            add_filter($hook, static fn (): string => dirname(__DIR__) . '/theme', PHP_INT_MAX);
        }
    }
}
