<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Settings\ImageMetadata;

/** Explains that code cannot be changed here. Config's constants and the files' owner are what prevent it. */
final class LockedCode
{
    private const PAGES = [
        'plugin-editor.php', 'plugin-install.php', 'theme-editor.php', 'theme-install.php', 'update-core.php',
        'update.php',
    ];
    private const LISTS = ['plugins.php', 'themes.php'];
    private const LIST_ACTIONS = ['delete', 'delete-selected', 'update-selected'];
    private const AJAX = [
        'install-plugin', 'update-plugin', 'delete-plugin', 'install-theme', 'update-theme', 'delete-theme',
        'edit-theme-plugin-file', 'toggle-auto-updates',
    ];

    public static function register(): void
    {
        // This comes once the user is known, and before WordPress's own refusal.
        add_action('auth_redirect', self::refusePage(...));
        foreach (self::AJAX as $action) {
            add_action("wp_ajax_$action", static function (): void {
                wp_send_json_error(['message' => self::message(), 'errorMessage' => esc_html(self::message())]);
            }, 0);
        }
        // Plugins ask "may this user update plugins?" to mean "is this an administrator?", and else skip their set-up.
        $allowCapabilities = static fn (mixed $isAllowed, mixed $context): mixed
            => $isAllowed ?: $context === 'capability_update_core';
        add_action('activate_plugin', static fn (): bool => add_filter('file_mod_allowed', $allowCapabilities, 10, 2));
        add_action('activated_plugin', static fn (): bool => remove_filter('file_mod_allowed', $allowCapabilities));
        add_filter('rest_request_after_callbacks', self::explainRefusal(...), 10, 3);
        add_action('all_admin_notices', static function (): void {
            if (in_array($GLOBALS['pagenow'], self::LISTS, true) && empty($GLOBALS['plugin_page'])) {
                wp_admin_notice(esc_html(self::message()), ['type' => 'info']);
            }
        });
    }

    public static function message(): string
    {
        $contact = rtrim(ImageMetadata::get('contact') ?? 'the person who looks after the site', '. ');
        return 'WordPress, its plugins and its themes are built into this site. '
            . "To have one added, updated or removed, ask $contact.";
    }

    private static function refusePage(): void
    {
        $page = $GLOBALS['pagenow'];
        $isChange = in_array($page, self::LISTS, true) && in_array($_REQUEST['action'] ?? '', self::LIST_ACTIONS, true);
        if (($isChange || in_array($page, self::PAGES, true)) && !isset($_GET['page'])) {
            $title = 'There is nothing to install or update here';
            $link = ['link_url' => admin_url(), 'link_text' => 'Back to the dashboard'];
            wp_die("<h1>$title</h1><p>" . esc_html(self::message()) . '</p>', $title, ['response' => 403, ...$link]);
        }
    }

    private static function explainRefusal(mixed $response, mixed $handler, \WP_REST_Request $request): mixed
    {
        $code = is_wp_error($response) && is_user_logged_in() ? $response->get_error_code() : null;
        $isChange = $code === 'rest_cannot_install_plugin'
            || ($code === 'rest_cannot_manage_plugins' && $request->get_method() === 'DELETE');
        return $isChange ? new \WP_Error($code, self::message(), ['status' => 403]) : $response;
    }
}
