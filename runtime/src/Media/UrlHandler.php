<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Durability\Caller;
use Mayfly\Media\Stream\ReadOnlyFile;
use Mayfly\Media\WordPress\PrivacyExports;
use Mayfly\Media\WordPress\S3Uploads;
use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\MediaSettings;
use Mayfly\Support\Http;

/** Answers the URLs under /wp-content/uploads/. Old posts have them, and so do the files that have no public URL. */
final class UrlHandler
{
    private static ?string $privatePath = null;

    /** Runs before WordPress, and ends the request unless it needs WordPress. */
    public static function handle(): void
    {
        $path = self::requestedPath();
        if ($path === null) {
            return;
        }
        // The index cannot follow what another plugin does to the store.
        if (S3Uploads::isBaked()) {
            self::redirect($path, null);
        }
        $isNamedPrivate = Privacy::byPath($path) || ListedPaths::covers($path);
        if (!$isNamedPrivate && ErrorPolicy::guard(static fn (): bool => self::needsNoListing($path))) {
            self::redirect($path, null);
        }
        if (!$isNamedPrivate && !ErrorPolicy::guard(static fn (): bool => Privacy::isPrivate($path))) {
            $entry = ErrorPolicy::guard(static fn (): ?Entry => Tree::known($path)) ?: null;
            $isHere = in_array($entry?->location, [Location::Local, Location::Private], true)
                && !ErrorPolicy::hasFailed();
            if ($isHere) {
                self::send($path, 'inline');
            } else {
                self::redirect($path, $entry);
            }
        }
        if (Caller::current() !== Caller::LoggedInVisitor && !PrivacyExports::isExport($path)) {
            self::notFound();
        }
        self::$privatePath = $path;
    }

    /** The private file that was asked for, when it takes WordPress to say whether the asker may have it. */
    public static function pathToAuthorize(): ?string
    {
        return self::$privatePath;
    }

    /** @param string $disposition `inline` or `attachment` */
    public static function send(string $path, string $disposition): never
    {
        $reader = ErrorPolicy::guard(static fn (): ?ReadOnlyFile => ReadOnlyFile::latest($path)) ?: self::notFound();
        $type = MimeType::of($path);
        // PHP would add a character set of its own to a text type.
        ini_set('default_charset', '');
        header("Content-Type: $type", true, 200);
        $version = (string) ErrorPolicy::guard(static fn (): string => Tree::known($path)->version ?? '');
        if (ErrorPolicy::guard(static fn (): bool => Privacy::isDownload($path))) {
            $disposition = 'attachment';
        }
        header("Content-Disposition: $disposition; filename*=UTF-8''" . rawurlencode(Path::name($path)));
        header('Cache-Control: private, no-store');
        header('X-Content-Type-Options: nosniff');
        header('X-Robots-Tag: noindex');
        // This is the site's own origin, where a script in a page or a drawing would have the reader's rights.
        if ($type !== 'application/pdf') {
            header('Content-Security-Policy: sandbox');
        }
        $read = static fn (int $offset, int $count): string
            => (string) ErrorPolicy::guard(static fn (): string => $reader->read($offset, $count));
        ByteRange::send($reader->size(), $version, $read);
    }

    public static function notFound(): never
    {
        header('Content-Type: text/plain', true, ErrorPolicy::hasFailed() ? 503 : 404);
        header('Cache-Control: no-store');
        exit(ErrorPolicy::hasFailed() ? "This file cannot be read just now.\n" : "There is no such file.\n");
    }

    /** What the private store lacks is public or nowhere, whatever the rules say, and a link needs to know no more. */
    private static function needsNoListing(string $path): bool
    {
        return MediaSettings::fallbackUrl() === null && Tree::isCold($path) && !Tree::isInPrivateStore($path);
    }

    private static function requestedPath(): ?string
    {
        $site = ImageMetadata::get('multisite') === 'subfolder' ? '(?:/[\w-]+)?' : '';
        $asked = rawurldecode(explode('?', $_SERVER['REQUEST_URI'])[0]);
        return preg_match("~^$site/+wp-content/+uploads(/.*|\\z)~s", $asked, $match)
            ? Path::clean($match[1]) ?? self::notFound()
            : null;
    }

    private static function redirect(string $path, ?Entry $entry): never
    {
        $base = MediaSettings::publicUrl();
        $public = $base === null ? null : "$base/uploads/" . Http::encodePath($path);
        $url = in_array($entry?->location, [null, Location::Fallback], true)
            ? Fallback::url($path) ?? $public
            : $public;
        if ($url === null || $path === '' || $entry?->isFolder()) {
            self::notFound();
        }
        // Not for good, as a site may move to another store.
        header("Location: $url", true, 302);
        header('Cache-Control: ' . (MediaSettings::fallbackUrl() === null ? 'max-age=3600' : 'no-cache'));
        exit;
    }
}
