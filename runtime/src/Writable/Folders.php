<?php

declare(strict_types=1);

namespace Mayfly\Writable;

use Mayfly\Media\Path;
use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Files;
use Mayfly\Support\Paths;

/** Makes the folders that the image's links lead to, with the files that the build had for them. */
final class Folders
{
    private const FROM_IMAGE = Paths::RUNTIME . '/site/writable';

    public static function make(): void
    {
        Files::makeFolder(Paths::WRITABLE);
        Files::makeFolder(ChangeFeed::SIGNALS);
        if (!posix_mkfifo(ChangeFeed::PIPE, 0600)) {
            throw Files::failure(ChangeFeed::PIPE);
        }
        self::addListed();
        array_map(self::copyFromImage(...), WritablePaths::names());
    }

    /** A plugin that empties its folder by its real path may remove it too, and could not make it again. */
    public static function addListed(): void
    {
        clearstatcache();
        foreach (WritablePaths::all() as ['path' => $path, 'isFile' => $isFile]) {
            self::add($isFile ? Path::parent($path) : $path);
        }
    }

    /** Makes a folder that needs no marker in the stores, since the image or the files in it imply it. */
    public static function add(string $path): void
    {
        if ($path !== '' && !is_dir(WritablePaths::onDisk($path))) {
            self::add(Path::parent($path));
            self::clear($path);
            Files::makeFolder(WritablePaths::onDisk($path));
            $marker = "$path/" . Key::FOLDER_MARKER;
            Ledger::current()->put(new KnownFile($marker, 'folder', 0, md5(''), KnownFile::NOT_STORED));
        }
    }

    /** Makes way, where the stores have a file and a folder of one name. Neither is then deleted from the stores. */
    public static function clear(string $path): void
    {
        if (file_exists(WritablePaths::onDisk($path))) {
            array_map(Ledger::current()->remove(...), array_column(Ledger::current()->under($path), 'path'));
            Files::remove(WritablePaths::onDisk($path));
        }
    }

    private static function copyFromImage(string $path): void
    {
        $source = self::FROM_IMAGE . "/$path";
        if (is_dir($source)) {
            self::add($path);
            foreach (array_diff(scandir($source) ?: [], ['.', '..']) as $name) {
                self::copyFromImage("$path/$name");
            }
        } elseif (is_file($source)) {
            if (!@copy($source, WritablePaths::onDisk($path))) {
                throw Files::failure(WritablePaths::onDisk($path));
            }
            // An upload's URL and its rules are the stores', so such a file is stored as any new one is.
            if (!Key::isUpload($path)) {
                $md5 = (string) md5_file($source);
                Ledger::current()->put(new KnownFile($path, '', (int) filesize($source), $md5, KnownFile::NOT_STORED));
            }
        }
    }
}
