<?php

declare(strict_types=1);

namespace Mayfly\Settings;

use Mayfly\Support\Failure;
use Mayfly\Support\Redactor;

/**
 * The container's general settings. The other classes of this namespace each hold one subject's, and nothing outside it
 * reads the environment. A new variable gets a method that checks its value, a call in check(), and a row in
 * docs/settings.md.
 */
final class Settings
{
    private const LONGEST_HEARTBEAT_DELAY_SECONDS = 60;

    /** Reads every setting that can be wrong, so that a bad one stops the start and not some later request. */
    public static function check(): void
    {
        if (!self::isTrial()) {
            StoreSettings::privateStore();
        }
        if (self::usesMysql()) {
            MysqlSettings::fromEnv();
        }
        MediaSettings::check();
        self::ownAddress();
        self::fingerprint();
        self::allowsBrokenSite();
        self::historyDays();
        self::heartbeatSeconds();
        self::pollSeconds();
        self::graceSeconds();
        Limits::workers();
        ProxySettings::header();
        self::isDev();
        self::isNoindex();
        self::usesPageCache();
        ProxySettings::trusted();
        Limits::uploadBytes();
        Limits::memoryBytes();
        LogSettings::format();
        SmtpSettings::fromEnv();
        SenderSettings::fromEnv();
        self::runsCron();
        InstallSettings::mayInstall();
        self::mayChangeAddress();
        self::pinsAddress();
        self::addressToUnpin();
        StoreSettings::allowsUnsafeStore();
        WordPressSettings::debug();
    }

    public static function port(): int
    {
        return Env::number('PORT', 8080, 1, 65535);
    }

    /** The address that Apache binds, or null for all. */
    public static function listen(): ?string
    {
        $address = Env::get('MAYFLY_LISTEN');
        if ($address !== null && filter_var($address, FILTER_VALIDATE_IP) === false) {
            throw new Failure("MAYFLY_LISTEN is \"$address\".", 'set it to an IP address, or leave it out.');
        }
        return $address !== null && str_contains($address, ':') ? "[$address]" : $address;
    }

    /** Where this container's own Apache answers. */
    public static function ownAddress(): string
    {
        $listen = self::listen();
        return (in_array($listen, [null, '0.0.0.0', '[::]'], true) ? '127.0.0.1' : $listen) . ':' . self::port();
    }

    /** With no slash at its end. */
    public static function siteUrl(): string
    {
        return self::address('SITENAME', Env::get('SITENAME') ?? 'http://localhost:' . self::port());
    }

    /** With its port, if it has one. */
    public static function siteHost(): string
    {
        return explode('://', self::siteUrl())[1];
    }

    public static function isTrial(): bool
    {
        return Env::flag('MAYFLY_TRIAL') && Env::get('LITESTREAM_BUCKET') === null && !self::usesMysql();
    }

    public static function usesMysql(): bool
    {
        return Env::get('WORDPRESS_DB_HOST') !== null;
    }

    public static function isDev(): bool
    {
        return Env::flag('MAYFLY_DEV');
    }

    public static function usesPageCache(): bool
    {
        // Replicas on one MySQL server could not end each other's generations.
        return Env::flag('MAYFLY_PAGE_CACHE', true) && !self::isDev() && !self::usesMysql();
    }

    public static function runsCron(): bool
    {
        return Env::flag('MAYFLY_CRON', true);
    }

    /** Whether search engines are asked to stay away. */
    public static function isNoindex(): bool
    {
        return Env::flag('MAYFLY_NOINDEX');
    }

    /** Whether to take over a site that is live under another SITENAME. */
    public static function mayChangeAddress(): bool
    {
        return Env::flag('MAYFLY_TAKEOVER');
    }

    /** Whether to start even if the site's code fails, so that it can be repaired. */
    public static function allowsBrokenSite(): bool
    {
        return Env::flag('MAYFLY_ALLOW_BROKEN');
    }

    /** Whether to make SITENAME the only address under which the site starts. */
    public static function pinsAddress(): bool
    {
        return Env::flag('MAYFLY_PIN_ADDRESS');
    }

    /** The pinned address that the site is to leave. */
    public static function addressToUnpin(): ?string
    {
        $url = Env::get('MAYFLY_UNPIN_ADDRESS');
        return $url === null ? null : self::address('MAYFLY_UNPIN_ADDRESS', $url);
    }

    public static function historyDays(): int
    {
        return Env::number('MAYFLY_HISTORY_DAYS', 30, 1, 366);
    }

    /** How often an owner rewrites the record. */
    public static function heartbeatSeconds(): int
    {
        return Env::number('MAYFLY_HEARTBEAT_SECONDS', 240, 1, 3600);
    }

    /** How long after its last heartbeat an owner counts as gone. One that fails is tried again at once. */
    public static function staleAfterSeconds(): int
    {
        $heartbeat = self::heartbeatSeconds();
        return $heartbeat + min(self::LONGEST_HEARTBEAT_DELAY_SECONDS, (int) ceil($heartbeat * 1.5));
    }

    /** How often the record is read. */
    public static function pollSeconds(): int
    {
        return Env::number('MAYFLY_POLL_SECONDS', 20, 1, 600);
    }

    /** How long a container that cannot take writes still counts as ready. */
    public static function graceSeconds(): int
    {
        return Env::number('MAYFLY_GRACE_SECONDS', 30, 0, 86400);
    }

    /** A digest of the code and of the settings that bear on whether it starts. */
    public static function fingerprint(): string
    {
        $names = [...Env::names('WORDPRESS_'), ...Env::names('MAYFLY_CONSTANT_'), ...Env::names('UPLOADS_')];
        $values = array_combine($names, array_map(Env::get(...), $names));
        return substr(hash('sha256', serialize([ImageMetadata::get('fingerprint'), self::siteUrl(), $values])), 0, 32);
    }

    /** @return list<string> the values of the variables that hold secrets */
    public static function secrets(): array
    {
        $names = preg_grep('/SECRET|PASSWORD|TOKEN|_(KEY|SALT)$|^MAYFLY_CONSTANT_/', Env::names(''));
        // Other programs' variables can end in _FILE too, and need not name a file that is here.
        array_map(Env::secret(...), preg_grep('/^(LITESTREAM|UPLOADS|WORDPRESS|MAYFLY)_/', $names));
        return Redactor::secrets();
    }

    private static function address(string $name, string $value): string
    {
        $url = trim($value);
        if (!preg_match('~^(https?)://([a-z0-9._-]+|\[[0-9a-f:]+\])(:\d{1,5})?/*\z~i', $url, $part)) {
            throw new Failure(
                "$name is \"$url\", which is not a site's address.",
                "give the scheme and the host and no path, as in $name=https://example.org.",
            );
        }
        $url = strtolower("$part[1]://$part[2]" . ($part[3] ?? ''));
        return (string) preg_replace('~^(http://.*):80$|^(https://.*):443$~', '$1$2', $url);
    }
}
