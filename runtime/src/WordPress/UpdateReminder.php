<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Logging\Log;
use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\Settings;

/**
 * Mails the site's keeper when it stays unpatched. Whatever should update it can die in silence, so the site itself
 * looks, once a day. What it has seen and sent is in the database, which outlives the container.
 */
final class UpdateReminder
{
    /** docs/bucket-format.md has its fields. */
    private const OPTION = 'mayfly_update_reminder';
    private const FORMAT = 1;

    private const DAY_SECONDS = 86400;

    /** Time for a daily update to do its work. */
    private const GRACE_SECONDS = 3 * self::DAY_SECONDS;
    private const REPEAT_SECONDS = 30 * self::DAY_SECONDS;

    public static function register(): void
    {
        // WordPress has hourly events of its own, so this needs none.
        if (wp_doing_cron() && is_main_site()) {
            add_action('wp_loaded', self::check(...));
        }
    }

    /** @return array{string, string, string} for Site Health: the status, the headline and the text */
    public static function health(): array
    {
        [$holes, $base] = [Unpatched::holes(self::stored()['insecure']), Unpatched::staleBase()];
        $ask = LockedCode::message();
        if ($holes !== null) {
            return ['critical', 'WordPress needs a security update', implode(' ', array_filter([$holes, $base, $ask]))];
        }
        if ($base !== null) {
            return ['recommended', 'The site has stopped being updated', "$base $ask"];
        }
        $text = 'If that changes, and no update follows, the site mails ' . implode(', ', self::recipients()) . '.';
        return ['good', 'No security update is known to be missing', $text];
    }

    private static function check(): void
    {
        $state = self::stored();
        if (abs(time() - $state['checked']) < self::DAY_SECONDS) {
            return;
        }
        // This is saved first, so that a mail plugin that crashes costs one cron run a day, and not all of them.
        $state['checked'] = time();
        update_site_option(self::OPTION, $state);

        $wordpress = (string) ImageMetadata::get('wordpress');
        if (Unpatched::holes($state['insecure']) === null && Unpatched::isInsecureAtWordPressOrg($wordpress)) {
            $state['insecure'] = $wordpress;
        }
        $problems = array_filter([
            "wordpress $wordpress" => Unpatched::holes($state['insecure']),
            'base' => Unpatched::staleBase(),
        ]);
        $dueAt = static fn (int $seconds): array => array_fill_keys(array_keys($problems), time() + $seconds);
        $state['due'] = array_intersect_key($state['due'], $problems) + $dueAt(self::GRACE_SECONDS);
        if ($state['due'] !== [] && min($state['due']) <= time() && self::send($problems)) {
            $state['due'] = $dueAt(self::REPEAT_SECONDS);
        }
        update_site_option(self::OPTION, $state);
    }

    /** @param array<string, string> $problems */
    private static function send(array $problems): bool
    {
        Log::warn('The site has stopped being updated. ' . implode(' ', $problems));
        $paragraphs = [
            'The site at ' . Settings::siteUrl() . ' has stopped being updated.',
            ...array_values($problems),
            'Nothing in wp-admin can fix this. If someone else looks after the site, please pass this mail on.',
            "To update it, run these in its repository, and deploy the image:\n\n"
                . "    pnpm mayfly update\n    pnpm mayfly build-image --refresh-base",
            'If a schedule should do that, see why it has stopped. GitHub turns a workflow\'s schedule off after 60 '
                . 'days without activity, and an ssh key may have been revoked.',
            'This mail comes again every 30 days until the site is updated.',
        ];
        $subject = '[' . Settings::siteHost() . '] This site needs a security update';
        return wp_mail(self::recipients(), $subject, implode("\n\n", $paragraphs) . "\n");
    }

    /** @return list<string> the addresses within `contact`, which is free text, or else the administrator's */
    private static function recipients(): array
    {
        $words = preg_split('/[\s<>()[\],;:"]+/u', (string) ImageMetadata::get('contact')) ?: [];
        $words = array_map(static fn (string $word): string => trim($word, ".!'"), $words);
        $isAddress = static fn (string $word): bool => !str_contains($word, '/') && is_email($word);
        return array_values(array_filter($words, $isAddress)) ?: [(string) get_site_option('admin_email')];
    }

    /** @return array{format: int, checked: int, insecure: string|null, due: array<string, int>} */
    private static function stored(): array
    {
        /** @var array{format: int, checked: int, insecure: string|null, due: array<string, int>}|false $state */
        $state = get_site_option(self::OPTION);
        return is_array($state) && ($state['format'] ?? null) === self::FORMAT
            ? $state
            : ['format' => self::FORMAT, 'checked' => 0, 'insecure' => null, 'due' => []];
    }
}
