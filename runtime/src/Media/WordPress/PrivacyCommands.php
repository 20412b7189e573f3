<?php

declare(strict_types=1);

namespace Mayfly\Media\WordPress;

use Mayfly\Media\ListedPaths;
use Mayfly\Media\Location;
use Mayfly\Media\Path;
use Mayfly\Media\Privacy;
use Mayfly\Media\PrivacySweep;
use Mayfly\Media\StoredObjects;
use Mayfly\Media\Uploads;
use Mayfly\Protocol\Superseded;
use Mayfly\State\ProcessContext;
use Mayfly\Support\Failure;

/** `wp media make-private` and `wp media make-public`, which move files between the stores. */
final class PrivacyCommands
{
    public static function register(): void
    {
        \WP_CLI::add_command('media make-private', self::makePrivate(...), [
            'shortdesc' => 'Moves every file that should be private out of the public bucket.',
        ]);
        \WP_CLI::add_command('media make-public', self::makePublic(...), [
            'shortdesc' => 'Makes public again a path that private-uploads in mayfly.yaml no longer lists.',
            'synopsis' => '<path>',
        ]);
    }

    private static function makePrivate(): void
    {
        self::run('private', static function (): int {
            ListedPaths::store();
            return PrivacySweep::below('');
        });
    }

    /** @param list<string> $arguments */
    private static function makePublic(array $arguments): void
    {
        self::run('public', static function () use ($arguments): int {
            $path = (string) Path::clean($arguments[0] ?? '');
            $wasListed = ListedPaths::lift($path);
            $files = [...StoredObjects::at(Location::Private, $path), ...StoredObjects::all(Location::Private, $path)];
            $isFree = static fn (string $file): bool => !Privacy::isPrivate($file);
            $free = array_filter(array_column($files, 'path'), $isFree);
            // A run that was cut short has lifted the rule already, and left files to move.
            if ($path === '' || (!$wasListed && $free === [])) {
                throw new Failure(
                    "\"$path\" has not been listed under private-uploads.",
                    'name a path that has: ' . (implode(', ', ListedPaths::stored()) ?: 'there is none') . '.',
                );
            }
            array_map(Uploads::relocate(...), $free);
            return count($free);
        });
    }

    /** @param callable(): int $work gives the number of files that it moved */
    private static function run(string $store, callable $work): void
    {
        if (!ProcessContext::isKept()) {
            \WP_CLI::error('This container changes nothing in the buckets. Run this in the one that serves the site.');
        }
        try {
            \WP_CLI::success("Files moved to the $store bucket: {$work()}.");
        } catch (Failure | Superseded $why) {
            \WP_CLI::error($why->getMessage() . ($why instanceof Failure ? "\nTry: $why->advice" : ''));
        }
    }
}
