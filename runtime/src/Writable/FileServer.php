<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Media\ByteRange;
use Mayfly\Media\ErrorPolicy;
use Mayfly\Media\Htaccess;
use Mayfly\Media\MimeType;
use Mayfly\Media\Path;
use Mayfly\Media\Privacy;
use Mayfly\Media\UrlHandler;
use Mayfly\Settings\WritablePaths;

/** Sends a written file. Apache hands each one over, so that it is never run and the uploads' privacy rule holds. */
final class FileServer
{
    /** The name by which Apache's configuration hands a file over. */
    public const HANDLER = 'mayfly-writable';

    /** @var array<string, Htaccess> by its folder */
    private static array $rules = [];

    /** Ends the request if it is for such a file. A kept upload is left to the UrlHandler, as any other upload is. */
    public static function handle(): void
    {
        if (($_SERVER['REDIRECT_HANDLER'] ?? '') !== self::HANDLER) {
            return;
        }
        $path = trim((string) ($_SERVER['PATH_INFO'] ?? ''), '/');
        if (Key::isUpload($path) && Key::isKept($path)) {
            return;
        }
        $file = WritablePaths::onDisk($path);
        // A link would lead out of the folder.
        $isThere = is_file($file) && (new \SplFileInfo($file))->getRealPath() === $file;
        if (!$isThere || self::isPrivate($path)) {
            UrlHandler::notFound();
        }
        self::send($path, @fopen($file, 're') ?: UrlHandler::notFound());
    }

    private static function isPrivate(string $path): bool
    {
        // The rules above a folder of the uploads are in the stores.
        $isOpen = static fn (): bool => !Key::isUpload($path) || !Privacy::isPrivate(Key::of($path));
        return Privacy::byPath((string) preg_replace('~^(\.well-known|wp-content)/~', '', $path))
            || Privacy::isDenied($path, self::ruleOf(...))
            || !ErrorPolicy::guard($isOpen);
    }

    private static function ruleOf(string $folder): ?Htaccess
    {
        $file = WritablePaths::onDisk(Path::join($folder, '.htaccess'));
        return is_file($file) ? self::$rules[$folder] ??= new Htaccess((string) file_get_contents($file)) : null;
    }

    /** @param resource $file */
    private static function send(string $path, mixed $file): never
    {
        $stat = fstat($file) ?: UrlHandler::notFound();
        $type = MimeType::of($path);
        // PHP would add its character set to a text type whatever the file holds.
        ini_set('default_charset', '');
        header("Content-Type: $type");
        header('X-Content-Type-Options: nosniff');
        header('Cache-Control: ' . MimeType::caching($type));
        if (Privacy::isDownload($path, self::ruleOf(...))) {
            header('Content-Disposition: attachment');
        }
        if (Privacy::anyRule($path, self::ruleOf(...), static fn (Htaccess $rule): bool => $rule->wantsNoindex)) {
            header('X-Robots-Tag: noindex');
        }
        $stamp = Disk::stamp($path);
        $tag = ByteRange::etagOf($stamp);
        if (str_contains((string) ($_SERVER['HTTP_IF_NONE_MATCH'] ?? ''), trim($tag, '"'))) {
            header("ETag: $tag", true, 304);
            exit;
        }
        $read = static fn (int $offset, int $count): string => (string) stream_get_contents($file, $count, $offset);
        ByteRange::send($stat['size'], $stamp, $read);
    }
}
