<?php

declare(strict_types=1);

namespace Mayfly\Media;

/** Answers the URLs under /wp-content/uploads/ that old posts and other sites still have. */
final class Links
{
    /** Runs before WordPress, and ends the request if it is for an upload. */
    public static function answer(): void
    {
        $asked = rawurldecode(explode('?', $_SERVER['REQUEST_URI'])[0]);
        $path = preg_match('~^/wp-content/uploads/(.+)~s', $asked, $match) ? Path::clean($match[1]) : null;
        if ($path !== null && Options::publicUrl() !== null) {
            header('Location: ' . Options::publicUrl() . '/uploads/' . Path::forUrl($path), true, 302);
            exit;
        }
    }
}
