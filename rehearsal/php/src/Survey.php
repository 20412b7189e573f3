<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** What there is to visit on a site, and what its database expects of the image. tour/survey.ts has the fields. */
final class Survey
{
    private const MOST_SITES = 5;

    /** @return array<string, mixed> */
    public static function take(): array
    {
        $zone = self::stored('timezone_string');
        $locale = self::stored('WPLANG') ?: get_locale();
        $plugins = maybe_unserialize(self::stored('active_plugins'));
        return [
            'pages' => SamplePages::all(),
            'sitemaps' => SamplePages::sitemaps(),
            'shortcodes' => (object) SamplePages::withUnknownShortcodes(),
            'events' => Events::hooks(),
            'sites' => self::homesOfSites(),
            'addresses' => self::addressesInGuids(),
            'missingLocales' => array_values(array_diff([$locale], ['en_US', ...get_available_languages()])),
            'missingPlugins' => self::missing(WP_PLUGIN_DIR, is_array($plugins) ? $plugins : []),
            'missingThemes' => self::missing(get_theme_root(), [self::stored('stylesheet'), self::stored('template')]),
            'timeZone' => ['name' => $zone, 'state' => self::timeZoneState($zone)],
        ];
    }

    public static function database(): \wpdb
    {
        return $GLOBALS['wpdb'];
    }

    /** @return list<string> */
    private static function homesOfSites(): array
    {
        $query = ['number' => self::MOST_SITES, 'archived' => 0, 'deleted' => 0, 'spam' => 0, 'fields' => 'ids'];
        /** @var list<int> $ids */
        $ids = is_multisite() ? get_sites($query) : [];
        return array_map(static fn (int $id): string => get_home_url($id, '/'), $ids);
    }

    public static function isTimeZone(string $name): bool
    {
        try {
            return (bool) new \DateTimeZone($name);
        } catch (\Exception) {
            return false;
        }
    }

    private static function timeZoneState(string $name): string
    {
        return match (true) {
            $name === '' => 'current',
            !self::isTimeZone($name) => 'unknown',
            default => in_array($name, timezone_identifiers_list(), true) ? 'current' : 'former',
        };
    }

    /** Past the filters, which hide what is missing or left out. */
    private static function stored(string $option): string
    {
        $db = self::database();
        $query = $db->prepare("SELECT option_value FROM $db->options WHERE option_name = %s", $option);
        return (string) $db->get_var($query);
    }

    /**
     * @param array<mixed> $names
     * @return list<string>
     */
    private static function missing(string $folder, array $names): array
    {
        $isMissing = static fn (mixed $name): bool => is_string($name) && !file_exists("$folder/$name");
        return array_values(array_unique(array_map(LeftOut::nameOf(...), array_filter($names, $isMissing))));
    }

    /** @return list<string> A post's GUID keeps the address that the site had when the post was made. */
    private static function addressesInGuids(): array
    {
        $db = self::database();
        $addresses = [];
        foreach (['/?', '/wp-content/'] as $end) {
            array_push($addresses, ...$db->get_col($db->prepare(
                "SELECT DISTINCT SUBSTRING_INDEX(guid, %s, 1) FROM $db->posts WHERE guid LIKE %s LIMIT 50",
                $end,
                'http%' . $db->esc_like($end) . '%',
            )));
        }
        return array_values(array_unique(array_map('strval', $addresses)));
    }
}
