<?php

declare(strict_types=1);

namespace Mayfly\Settings;

/** The variables that pass from a process to its children, and are not for a site's operator to set. */
final class InheritedSettings
{
    /** Names the working copy for a script that runs WordPress before the copy is served. */
    public const PREPARING = 'MAYFLY_PREPARING';

    /** That working copy's folder, in such a script. */
    public static function copyInPreparation(): ?string
    {
        return PHP_SAPI === 'cli' ? Env::get(self::PREPARING) : null;
    }

    /** PHP_INI_SCAN_DIR, with more folders at its end. */
    public static function iniFoldersWith(string ...$folders): string
    {
        return implode(':', [getenv('PHP_INI_SCAN_DIR'), ...$folders]);
    }

    /** @return array<string, string> the proxies, the certificates and the temporary folder */
    public static function forLitestream(): array
    {
        return Env::matching('/^((https?|no)_proxy|ssl_cert_(file|dir)|tmpdir)$/i');
    }
}
