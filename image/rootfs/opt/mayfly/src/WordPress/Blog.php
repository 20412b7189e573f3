<?php

declare(strict_types=1);

namespace Mayfly\WordPress;

use Mayfly\Image;
use Mayfly\Settings;
use Mayfly\WorkingCopy;

/** The site, or one site of a network, read straight from SQLite without starting WordPress. */
final class Blog
{
    private function __construct(
        public readonly string $url,
        private readonly \PDO $database,
        private readonly string $prefix,
    ) {
    }

    /** @return list<self> the main site first */
    public static function all(WorkingCopy $copy, \PDO $database): array
    {
        $prefix = $copy->facts()['tablePrefix'];
        $blogs = [new self(Settings::siteUrl() . '/', $database, $prefix)];
        $isNetwork = $database->prepare('SELECT 1 FROM sqlite_master WHERE name = ?');
        $isNetwork->execute(["{$prefix}blogs"]);
        if (!$isNetwork->fetchAll() || Image::get('multisite') === null) {
            return $blogs;
        }
        $scheme = parse_url(Settings::siteUrl(), PHP_URL_SCHEME);
        $sql = "SELECT blog_id, domain, path FROM `{$prefix}blogs` WHERE blog_id > 1 AND deleted + archived + spam = 0";
        foreach ($database->query($sql)->fetchAll(\PDO::FETCH_NUM) as [$id, $domain, $path]) {
            $blogs[] = new self("$scheme://$domain$path", $database, $prefix . (int) $id . '_');
        }
        return $blogs;
    }

    public function option(string $name): ?string
    {
        $query = $this->database->prepare("SELECT option_value FROM `{$this->prefix}options` WHERE option_name = ?");
        $query->execute([$name]);
        return $query->fetchAll(\PDO::FETCH_COLUMN)[0] ?? null;
    }

    /** When the earliest scheduled event or post is due. */
    public function nextEvent(): ?int
    {
        $events = @unserialize($this->option('cron') ?? '', ['allowed_classes' => false]);
        $times = is_array($events) ? array_filter(array_keys($events), 'is_int') : [];
        $posts = $this->database->query(OverduePosts::query('MIN(post_date_gmt)', "{$this->prefix}posts"));
        $post = $posts->fetchAll(\PDO::FETCH_COLUMN)[0];
        $times = array_filter([...$times, $post === null ? null : strtotime("$post UTC")], 'is_int');
        return $times ? min($times) : null;
    }
}
