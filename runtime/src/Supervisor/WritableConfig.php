<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Settings\WritablePaths;
use Mayfly\Support\Paths;
use Mayfly\Writable\FileServer;

/** Apache's directives for the writable paths. The build lets no quote, wildcard or variable into those. */
final class WritableConfig
{
    public static function directives(): string
    {
        if (WritablePaths::all() === []) {
            return '';
        }
        $files = array_map(static fn (string $path): string => Paths::SITE . "/$path", WritablePaths::names());
        $pattern = implode('|', array_map(static fn (string $file): string => "\\Q$file\\E", $files));
        $handler = FileServer::HANDLER;
        // An <If> is merged last, and goes by the file, however the URL was spelled or rewritten.
        $text = <<<CONF
            LoadModule actions_module modules/mod_actions.so
            Action $handler /index.php
            <If "%{REQUEST_FILENAME} =~ m#^($pattern)(/|$)#">
                SetHandler $handler
            </If>

            CONF;
        $tidied = glob(Paths::SITE . '{,/wp-admin,/wp-admin/network}/mayfly:', GLOB_BRACE) ?: [];
        foreach ([...$files, ...$tidied] as $file) {
            $text .= "<Directory \"$file\">\n    AllowOverride None\n</Directory>\n";
        }
        return $text . self::missingFiles();
    }

    /** Apache refuses a link that leads nowhere. Until its file is written, WordPress answers, as for any other URL. */
    private static function missingFiles(): string
    {
        $text = '';
        foreach (WritablePaths::all() as ['path' => $path, 'isFile' => $isFile]) {
            if ($isFile) {
                $file = WritablePaths::onDisk($path);
                $text .= "RewriteCond \"$file\" !-f\nRewriteRule \"^/\\Q$path\\E$\" /index.php [PT]\n";
            }
        }
        return $text === '' ? '' : "RewriteEngine On\n$text";
    }
}
