<?php

declare(strict_types=1);

namespace Mayfly\Supervisor;

use Mayfly\Driver\Driver;
use Mayfly\Logging\Log;
use Mayfly\Settings\InheritedSettings;
use Mayfly\Settings\Settings;
use Mayfly\Sql\Definitions\FitMarker;
use Mayfly\State\WorkingCopy;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Paths;
use Mayfly\Support\Process;
use Mayfly\Support\Redactor;
use Mayfly\WordPress\HeadlessRun;
use Mayfly\WordPress\SiteReader;

/** Runs WordPress on a working copy before any visitor does. */
final class StartupTasks
{
    private const BOOT_SECONDS = 45;

    /** An install or an upgrade may rewrite large tables. */
    private const SCHEMA_SECONDS = 900;

    private const LONGEST_PROBLEM = 500;

    /** Brings the schema up to the image's WordPress. */
    public static function upgrade(WorkingCopy $copy, callable $wait): void
    {
        self::fitTables($copy, $wait);
        foreach (self::outdated($copy) as $url) {
            Log::info("Upgrading the database of $url to this image's WordPress.");
            self::step('upgrade', $copy, [$url], $wait);
        }
    }

    /** Gives the tables that the driver made what Mayfly's SQL needs. Without it they work, but with fewer indexes. */
    public static function fitTables(WorkingCopy $copy, callable $wait): void
    {
        if (Settings::usesMysql() || !Driver::isKnownVersion()) {
            return;
        }
        $sqlite = $copy->open();
        if (Driver::hasSetUp($sqlite) && !FitMarker::isCurrent($sqlite)) {
            Process::entry('fit', [$copy->database()])->finish(Deadline::in(self::SCHEMA_SECONDS), $wait);
        }
    }

    /** Sees that the site's code loads. */
    public static function boot(WorkingCopy $copy, callable $wait): void
    {
        try {
            self::step('boot', $copy, [], $wait);
        } catch (Failure $failure) {
            if (!Settings::isDev() && !Settings::allowsBrokenSite()) {
                throw $failure;
            }
            // A developer's next edit fixes it, or else `wp --skip-plugins`.
            Log::warn($failure->getMessage());
        }
    }

    /**
     * Draws the front page. Code that does not even load is a failure, since wp-admin could repair nothing.
     *
     * @return string|null what went wrong with the page, with no secrets in it
     */
    public static function drawFrontPage(WorkingCopy $copy, callable $wait): ?string
    {
        $problem = self::run('boot', $copy, ['render'], $wait);
        if ($problem === null) {
            return null;
        }
        self::boot($copy, $wait);
        return substr(Redactor::redact($problem), 0, self::LONGEST_PROBLEM);
    }

    /** For a site that is served all the same. */
    public static function warnOfFrontPage(?string $problem): void
    {
        if ($problem !== null) {
            Log::warn("The front page fails: $problem. It is served all the same, for wp-admin and wp to repair.");
        }
    }

    /** @param list<string> $arguments */
    public static function step(string $entry, WorkingCopy $copy, array $arguments, callable $wait): void
    {
        $problem = self::run($entry, $copy, $arguments, $wait);
        if ($problem !== null) {
            throw new Failure(
                "WordPress failed to $entry in this image: $problem.",
                'fix the code or setting that is named, and start again.'
                    . (Settings::usesMysql() ? '' : ' The site\'s data is unchanged.'),
            );
        }
    }

    /**
     * @param list<string> $arguments
     * @return string|null what went wrong
     */
    private static function run(string $entry, WorkingCopy $copy, array $arguments, callable $wait): ?string
    {
        $outcome = HeadlessRun::outcomeFile($copy);
        @unlink($outcome);
        $process = Process::entry($entry, $arguments, [InheritedSettings::PREPARING => $copy->folder]);
        $seconds = $entry === 'boot' ? self::BOOT_SECONDS : self::SCHEMA_SECONDS;
        $code = $process->finish(Deadline::in($seconds), $wait);
        $problem = @file_get_contents($outcome);
        if ($problem === false) {
            return $code === null ? 'it took too long' : "it ended with code $code";
        }
        return $problem === '' ? null : rtrim($problem, '.');
    }

    /** @return list<string> the URLs of the sites whose schema is not the image's */
    private static function outdated(WorkingCopy $copy): array
    {
        include Paths::SITE . '/wp-includes/version.php';
        $isOutdated = static fn (SiteReader $site): bool => (int) $site->option('db_version') !== $wp_db_version;
        return array_column(array_filter(SiteReader::all($copy, $copy->connect()), $isOutdated), 'url');
    }
}
