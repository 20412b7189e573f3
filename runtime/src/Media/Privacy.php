<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Support\Json;

/** Which uploads must not be public. docs/bucket-format.md has the rule. */
final class Privacy
{
    /** @var array<string, mixed>|null */
    private static ?array $patterns = null;

    /** @var array<string, Htaccess> by the version of its file */
    private static array $parsed = [];

    public static function isPrivate(string $path): bool
    {
        return ListedPaths::covers($path) || self::judge($path, self::rule(...));
    }

    /** @param callable(string): ?Htaccess $ruleOf gives the .htaccess of a folder */
    public static function judge(string $path, callable $ruleOf): bool
    {
        return self::byPath($path) || self::isDenied($path, $ruleOf);
    }

    /** @param callable(string): ?Htaccess $ruleOf */
    public static function isDenied(string $path, callable $ruleOf): bool
    {
        return self::anyRule($path, $ruleOf, static fn (Htaccess $rule, string $below): bool => $rule->denies($below));
    }

    /**
     * Whether an .htaccess has browsers save the file, as form plugins' do with what strangers upload.
     *
     * @param (callable(string): ?Htaccess)|null $ruleOf by default the uploads' own
     */
    public static function isDownload(string $path, ?callable $ruleOf = null): bool
    {
        $isDownload = static fn (Htaccess $rule): bool => $rule->isDownload(Path::name($path));
        return self::anyRule($path, $ruleOf ?? self::rule(...), $isDownload);
    }

    /**
     * @param callable(string): ?Htaccess $ruleOf
     * @param callable(Htaccess, string): bool $says is given each rule above the file, and the file's path from there
     */
    public static function anyRule(string $path, callable $ruleOf, callable $says): bool
    {
        $folder = $path;
        do {
            $folder = Path::parent($folder);
            $rule = $ruleOf($folder);
            if ($rule !== null && $says($rule, ltrim(substr($path, strlen($folder)), '/'))) {
                return true;
            }
        } while ($folder !== '');
        return false;
    }

    public static function byPath(string $path): bool
    {
        return preg_match(self::pattern('paths'), $path) !== 0;
    }

    public static function isRule(string $path): bool
    {
        return Path::name($path) === '.htaccess';
    }

    public static function rule(string $folder): ?Htaccess
    {
        $entry = Tree::find(Path::join($folder, '.htaccess'));
        if ($entry === null || $entry->isFolder()) {
            return null;
        }
        return self::$parsed[$entry->version]
            ??= new Htaccess(($file = FileContents::open($entry)) ? (string) stream_get_contents($file) : '');
    }

    public static function pattern(string $name): string
    {
        self::$patterns ??= Json::decode((string) file_get_contents(dirname(__DIR__, 2) . '/private-uploads.json'));
        return '#' . implode('|', (array) self::$patterns[$name]) . '#im';
    }
}
