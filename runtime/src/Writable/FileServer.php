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

    private const PIECE_BYTES = 65536;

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
        return is_file($file) ? new Htaccess((string) file_get_contents($file)) : null;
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
        if (str_contains((string) ($_SERVER['HTTP_IF_NONE_MATCH'] ?? ''), md5($stamp))) {
            header('ETag: "' . md5($stamp) . '"', true, 304);
            exit;
        }
        [$offset, $end] = ByteRange::sendHeaders($stat['size'], $stamp);
        fseek($file, $offset);
        while ($offset < $end && $_SERVER['REQUEST_METHOD'] !== 'HEAD' && !feof($file)) {
            echo fread($file, min(self::PIECE_BYTES, $end - $offset));
            $offset += self::PIECE_BYTES;
        }
        exit;
    }
}
