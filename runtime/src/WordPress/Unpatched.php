<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Settings\ImageMetadata;
use Mayfly\Support\Json;

/** The signs that this image has stopped being updated, by security.json and by wordpress.org. */
final class Unpatched
{
    private const STABLE_CHECK = 'https://api.wordpress.org/core/stable-check/1.0/';

    /** The nearest release that closes that WordPress's holes, if the table knows of any. */
    public static function releaseThatFixes(string $wordpress): ?string
    {
        $fixes = self::table()['fixedIn'];
        $fix = current(array_filter($fixes, static fn (string $version): bool
            => self::branchOf($version) === self::branchOf($wordpress))) ?: $fixes[0];
        return version_compare($wordpress, $fix, '<') ? $fix : null;
    }

    /** False if it does not answer. */
    public static function isInsecureAtWordPressOrg(string $wordpress): bool
    {
        $statuses = Json::decode(wp_remote_retrieve_body(wp_remote_get(self::STABLE_CHECK)));
        return ($statuses[$wordpress] ?? null) === 'insecure';
    }

    /** @param string|null $insecure the last version that wordpress.org called so */
    public static function holes(?string $insecure): ?string
    {
        $wordpress = (string) ImageMetadata::get('wordpress');
        $fix = self::releaseThatFixes($wordpress);
        if ($fix !== null) {
            return "WordPress $wordpress has known security holes. It needs $fix or later.";
        }
        return $insecure === $wordpress ? "WordPress $wordpress has known security holes, says wordpress.org." : null;
    }

    public static function staleBase(): ?string
    {
        $days = intdiv(time() - (int) strtotime(ImageMetadata::get('baseDate') . ' UTC'), 86400);
        return $days > self::table()['staleBaseDays']
            ? "The site's Debian, Apache and PHP have had no security updates for $days days."
            : null;
    }

    private static function branchOf(string $version): string
    {
        return (string) preg_replace('/^(\d+\.\d+).*/', '$1', $version);
    }

    /** @return array{fixedIn: non-empty-list<string>, staleBaseDays: int} */
    private static function table(): array
    {
        /** @var array{fixedIn: non-empty-list<string>, staleBaseDays: int} */
        return Json::decode((string) file_get_contents(dirname(__DIR__, 2) . '/security.json'));
    }
}
