<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** A session of the site's first administrator, which exists only in the throwaway database. */
final class Administrator
{
    /** @return array<string, mixed>|null null if the site has none. tour/admin.ts describes each field. */
    public static function logIn(): ?array
    {
        $chosen = is_multisite() ? ['login__in' => get_super_admins(), 'blog_id' => 0] : ['role' => 'administrator'];
        $id = (int) (get_users($chosen + ['number' => 1, 'orderby' => 'ID', 'fields' => 'ID'])[0] ?? 0);
        if ($id === 0) {
            return null;
        }
        $expiry = time() + 86400;
        $token = \WP_Session_Tokens::get_instance($id)->create($expiry);
        $cookies = [];
        foreach (['auth', 'secure_auth', 'logged_in'] as $scheme) {
            $name = (string) constant(strtoupper($scheme) . '_COOKIE');
            // A nonce is made from the session that the request's own cookie names.
            $_COOKIE[$name] = wp_generate_auth_cookie($id, $expiry, $scheme, $token);
            $cookies[] = "$name=" . rawurlencode($_COOKIE[$name]);
        }
        wp_set_current_user($id);
        return [
            'cookie' => implode('; ', $cookies),
            'dashboards' => [admin_url(), ...(is_multisite() && is_main_site() ? [network_admin_url()] : [])],
            'editors' => self::editors(),
            'save' => add_query_arg('_wpnonce', wp_create_nonce('wp_rest'), rest_url('wp/v2/posts')),
            'upload' => add_query_arg('_wpnonce', wp_create_nonce('media-form'), admin_url('async-upload.php')),
            'picture' => base64_encode(self::picture()),
        ];
    }

    /** @return list<string> */
    private static function editors(): array
    {
        $urls = [];
        foreach (get_post_types(['show_ui' => true, 'public' => true]) as $type) {
            foreach (SamplePages::postsOf($type, 1) as $id) {
                $urls[] = admin_url("post.php?post=$id&action=edit");
            }
        }
        return $urls;
    }

    /** Large enough for WordPress to make its other sizes. */
    private static function picture(): string
    {
        ob_start();
        imagejpeg(imagecreatetruecolor(1200, 900) ?: throw new \RuntimeException('GD made no picture.'));
        return (string) ob_get_clean();
    }
}
