<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** The URLs that stand for a site: some of each kind of page that it has. */
final class SamplePages
{
    /** Pages differ from each other more than posts do. */
    private const MOST_PAGES = 20;

    private const MOST_POSTS = 3;
    private const MOST_SHORTCODES = 30;

    /** [sic] is prose. A shortcode has a dash or an underscore, an attribute, or an end tag. */
    private const SHORTCODE = '~(?<!\[)\[(?|([a-z]\w*[_-][\w-]+)[ /\]]|([a-z]\w+) +[\w-]+=|/([a-z]\w+)\])~';

    /** @return list<string> */
    public static function all(): array
    {
        $urls = [home_url('/'), wp_login_url(), get_search_link('a'), get_feed_link()];
        foreach (array_filter(get_post_types(), 'is_post_type_viewable') as $type) {
            $ids = self::postsOf($type, $type === 'page' ? self::MOST_PAGES : self::MOST_POSTS);
            array_push($urls, ...array_map('get_permalink', $ids));
            $urls[] = $ids === [] ? false : get_post_type_archive_link($type);
        }
        foreach (array_filter(get_taxonomies(), 'is_taxonomy_viewable') as $taxonomy) {
            $terms = get_terms(['taxonomy' => $taxonomy, 'number' => 1, 'orderby' => 'count', 'order' => 'DESC']);
            array_push($urls, ...array_map('get_term_link', is_array($terms) ? $terms : []));
        }
        foreach (self::postsOf('post', 1) as $id) {
            $urls[] = get_author_posts_url((int) get_post_field('post_author', $id));
            $urls[] = get_month_link((int) get_post_time('Y', false, $id), (int) get_post_time('n', false, $id));
        }
        return array_values(array_unique(array_filter($urls, 'is_string')));
    }

    /** @return list<string> WordPress's, and where plugins have theirs. Any may be absent. */
    public static function sitemaps(): array
    {
        return array_values(array_filter([get_sitemap_url('index'), home_url('/sitemap.xml')], 'is_string'));
    }

    /** @return array<string, string> for each that no code has registered, the URL of a post that has it */
    public static function withUnknownShortcodes(): array
    {
        $db = Survey::database();
        $types = implode("', '", array_map('sanitize_key', array_filter(get_post_types(), 'is_post_type_viewable')));
        $ids = $db->get_col("SELECT ID FROM $db->posts WHERE post_status = 'publish' AND post_type IN ('$types')"
            . " AND post_content LIKE '%[%]%' ORDER BY post_type = 'page' DESC, ID DESC LIMIT 2000");
        [$urls, $found] = [[], []];
        foreach ($ids as $id) {
            $content = (string) $db->get_var("SELECT post_content FROM $db->posts WHERE ID = " . (int) $id);
            preg_match_all(self::SHORTCODE, $content, $found);
            foreach (array_diff($found[1], array_keys($GLOBALS['shortcode_tags'])) as $name) {
                $urls[$name] ??= (string) get_permalink((int) $id);
            }
        }
        return array_slice($urls, 0, self::MOST_SHORTCODES);
    }

    /** @return list<int> the newest */
    public static function postsOf(string $type, int $most): array
    {
        $db = Survey::database();
        $query = "SELECT ID FROM $db->posts WHERE post_type = %s AND post_status = 'publish' ORDER BY ID DESC LIMIT %d";
        return array_values(array_map('intval', $db->get_col($db->prepare($query, $type, $most))));
    }
}
