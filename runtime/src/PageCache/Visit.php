<?php

declare(strict_types=1);

namespace Mayfly\PageCache;

use Mayfly\Settings\Settings;

/**
 * A request that the cache may answer, as it came and before WordPress has changed it.
 *
 * A page may differ by some of its traits: `device`, `browser`, `referrer`, `header:NAME` and `cookie:PREFIX`.
 */
final class Visit
{
    public const DEVICE = 'device';
    public const DEVICES = ['phone', 'desktop'];

    /** The User-Agent, but for its version numbers. */
    public const BROWSER = 'browser';

    /** The site that the visitor came from, which is all that browsers tell another site. */
    public const REFERRER = 'referrer';

    /** A shorter value may be in a page by chance. */
    private const LEAST_TELLING_BYTES = 7;

    /** @param array<string, string> $server */
    private function __construct(private readonly array $server, private readonly int $time)
    {
    }

    /** Null if apache/page-lookup.conf has found that the request does not qualify. */
    public static function current(): ?self
    {
        $server = [];
        foreach ($_SERVER as $name => $value) {
            if (is_string($value)) {
                $server[(string) $name] = $value;
            }
        }
        $qualifies = isset($server['MAYFLY_PAGE_KEY']) && str_starts_with($server['MAYFLY_PAGE_TARGET'] ?? '', '/');
        return $qualifies ? new self($server, (int) $_SERVER['REQUEST_TIME']) : null;
    }

    /** The name that Apache looks for in a generation, less the device. It has the hour in it. */
    public function key(): string
    {
        return $this->server['MAYFLY_PAGE_KEY'];
    }

    public function device(): string
    {
        return $this->server['MAYFLY_PAGE_DEVICE'];
    }

    /** The same visit from a phone if it came from a desktop, and the reverse. */
    public function fromOtherDevice(): self
    {
        $device = $this->device() === 'phone' ? 'desktop' : 'phone';
        return new self(['MAYFLY_PAGE_DEVICE' => $device] + $this->server, $this->time);
    }

    /** Its path and query, with no tracking parameters. */
    public function target(): string
    {
        return rtrim($this->server['MAYFLY_PAGE_TARGET'], '?');
    }

    public function path(): string
    {
        return explode('?', $this->target())[0];
    }

    public function address(): string
    {
        return md5("{$this->header('host')} {$this->target()}");
    }

    public function hour(): int
    {
        return intdiv($this->time, Page::TTL_SECONDS);
    }

    public function isHead(): bool
    {
        return $this->server['REQUEST_METHOD'] === 'HEAD';
    }

    /**
     * A name that is the same for all visits that are alike in those traits.
     *
     * @param list<string> $traits
     */
    public function variant(array $traits): string
    {
        return md5(serialize([$traits, array_map($this->valueOf(...), $traits)]));
    }

    /**
     * The headers of a request for the same variant, with nothing else of the visitor's.
     *
     * @param list<string> $traits
     * @return array<string, string>
     */
    public function anonymousHeaders(array $traits): array
    {
        $isPhone = in_array(self::DEVICE, $traits, true) && $this->device() === 'phone';
        $headers = [
            'user-agent' => 'Mozilla/5.0 (compatible; Mayfly page cache)' . ($isPhone ? ' Mobile' : ''),
            'accept' => 'text/html,*/*',
        ];
        if (in_array(self::BROWSER, $traits, true)) {
            $headers['user-agent'] = $this->header('user-agent');
        }
        if (in_array(self::REFERRER, $traits, true)) {
            $headers['referer'] = $this->valueOf(self::REFERRER);
        }
        foreach (self::named('header', $traits) as $name) {
            $headers[$name] = $this->header($name);
        }
        // The hint outweighs the User-Agent, as it does for a phone that asks for the desktop's page.
        if (in_array(self::DEVICE, $traits, true) && $this->header('sec-ch-ua-mobile') !== '') {
            $headers['sec-ch-ua-mobile'] ??= $isPhone ? '?1' : '?0';
        }
        $headers['cookie'] = implode('; ', $this->cookies(self::named('cookie', $traits)));
        $headers['host'] = $this->header('host');
        $headers['x-forwarded-proto'] = (string) strstr(Settings::siteUrl(), ':', true);
        return array_filter($headers, static fn (string $value): bool => $value !== '');
    }

    /** Whether WordPress itself makes of it what it would of an anonymous request. */
    public function isPlain(): bool
    {
        return !$this->isHead() && $this->server['REQUEST_URI'] === $this->target();
    }

    /** Whether the page has the visitor's address, browser, referrer or one of their cookies in it. */
    public function showsIn(string $page): bool
    {
        $values = [
            $this->server['REMOTE_ADDR'],
            $this->header('user-agent'),
            ...array_map(static fn (string $cookie): string => explode('=', $cookie, 2)[1] ?? '', $this->cookies([''])),
        ];
        if (!str_starts_with($this->header('referer'), Settings::siteUrl() . '/')) {
            $values[] = $this->header('referer');
        }
        foreach ($values as $value) {
            if (strlen($value) >= self::LEAST_TELLING_BYTES && str_contains($page, $value)) {
                return true;
            }
        }
        return false;
    }

    private function valueOf(string $trait): string
    {
        [$kind, $name] = explode(':', "$trait:");
        return match ($kind) {
            self::DEVICE => $this->device(),
            self::BROWSER => (string) preg_replace('/\d[\d._]*/', '0', $this->header('user-agent')),
            self::REFERRER => preg_match('~^[\w+.-]+://[\w.:-]+~', $this->header('referer'), $site) ? "$site[0]/" : '',
            'cookie' => implode('; ', $this->cookies([$name])),
            default => $this->header($name),
        };
    }

    private function header(string $name): string
    {
        return $this->server['HTTP_' . strtoupper(strtr($name, '-', '_'))] ?? '';
    }

    /**
     * @param list<string> $prefixes
     * @return list<string> each as NAME=VALUE
     */
    private function cookies(array $prefixes): array
    {
        $cookies = [];
        foreach (array_map('trim', explode(';', $this->header('cookie'))) as $cookie) {
            if (array_filter($prefixes, static fn (string $prefix): bool => str_starts_with($cookie, $prefix))) {
                $cookies[] = $cookie;
            }
        }
        sort($cookies);
        return $cookies;
    }

    /**
     * @param list<string> $traits
     * @return list<string>
     */
    private static function named(string $kind, array $traits): array
    {
        $nameOf = static fn (string $trait): string => substr($trait, strlen("$kind:"));
        return array_values(array_map($nameOf, preg_grep("/^$kind:/", $traits) ?: []));
    }
}
