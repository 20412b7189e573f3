<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Logging\Log;
use Mayfly\Settings\StoreSettings;
use Mayfly\State\ProcessContext;
use Mayfly\Store\StoreError;
use Mayfly\Support\Failure;

/** Writes, moves and deletes files. Each method throws if the stores are not then as it was asked to leave them. */
final class Uploads
{
    /** Where a file written to that path goes, or null if there is nowhere to keep it. */
    public static function locationFor(string $path): ?Location
    {
        return match (true) {
            !ProcessContext::isKept() => Location::Local,
            Privacy::isPrivate($path) => Location::Private,
            default => StoreSettings::publicStore() === null ? null : Location::Public,
        };
    }

    /**
     * @param callable(?Entry): resource $contents given what is at the path once no other process can change it
     * @param bool $isAppend whether the old bytes are all among the new
     */
    public static function save(string $path, callable $contents, bool $isAppend): Entry
    {
        self::write($path, static function (?Entry $old) use ($path, $contents, $isAppend, &$entry): void {
            $body = ListedPaths::keptIn($path, $contents($old));
            $entry = new Entry($path, self::expectLocation($path), fstat($body)['size'], time());
            if (!$isAppend) {
                self::trash($old);
            }
            if ($entry->location->isStore()) {
                self::put($entry, $body, isNew: $old?->location !== $entry->location);
            }
            LocalCache::keep($entry, $body);
            self::replace($old, $entry);
            if ($old === null || !$isAppend) {
                Trash::exempt($entry);
            }
        });
        return $entry;
    }

    public static function remove(string $path): void
    {
        if (ListedPaths::areIn($path)) {
            self::save($path, static fn (): mixed => LocalCache::scratch(), false);
            return;
        }
        self::write($path, static function (?Entry $entry): void {
            if ($entry !== null) {
                self::trash($entry);
                if (self::isStored($entry)) {
                    StoredObjects::delete($entry);
                }
                Tree::forget($entry);
                @unlink(LocalCache::file($entry));
            }
        });
    }

    /** Everything is copied before anything is deleted, so a failure loses nothing. */
    public static function move(Entry $from, string $to): void
    {
        self::copy($from, $to);
        self::removeAll($from);
    }

    /** Puts a stored file in the store that the rules give it, whatever the index knew of it. */
    public static function relocate(string $path): void
    {
        self::change($path, static function (?Entry $old) use ($path): void {
            if ($old !== null && self::isStored($old) && $old->location !== self::expectLocation($path)) {
                self::replace($old, self::copyObject($old, $path));
            }
        }, isInDoubt: true);
    }

    /** Plugins often write a deny rule after the files that it is for, or in another request at the same moment. */
    public static function applyRules(string $path): void
    {
        if (!ProcessContext::isKept()) {
            return;
        }
        $rule = Privacy::isRule($path) ? Privacy::rule(Path::parent($path)) : null;
        if ($rule?->wantsNoindex) {
            Log::warn("uploads/$path asks for the header X-Robots-Tag: noindex, which a bucket cannot send. "
                . 'If that matters, set it at a CDN, or list the folder under private-uploads.');
        }
        if ($rule?->canDeny()) {
            PrivacySweep::below(Path::parent($path));
        } elseif (Tree::known($path)?->location === Location::Public && Privacy::isPrivate($path)) {
            self::relocate($path);
        }
    }

    /** @param callable(?Entry): void $work */
    private static function write(string $path, callable $work): void
    {
        $note = ProcessContext::isKept() ? UnfinishedChange::begin() : null;
        try {
            // An image that does not list the path must find it denied, should it start before the upkeep has run.
            if (!Privacy::isRule($path) && ListedPaths::covers($path)) {
                ListedPaths::store();
            }
            self::change($path, $work);
            self::applyRules($path);
        } catch (StoreError $error) {
            StoreCheck::noteRefusal();
            throw $error;
        }
        $note?->finish();
    }

    /** @param callable(?Entry): void $work given what is at the path, while no other process can change it */
    private static function change(string $path, callable $work, bool $isInDoubt = false): void
    {
        ChangeGuard::run($path, static function () use ($path, $work, $isInDoubt): void {
            // This lists its folder too, which may bring a doubt to light.
            $old = Tree::find($path);
            if (!ProcessContext::isKept()) {
                $work($old);
                return;
            }
            $found = $isInDoubt || Index::current()->isInDoubt($path) ? Tree::recheck($path) : [];
            Tree::makeFolder(Path::parent($path));
            Index::current()->doubt($path, isChecked: false);
            if (count($found) > 1) {
                self::keepNewer($found[0], $found[1]);
            }
            $work(Tree::find($path));
            Index::current()->trust($path);
        });
    }

    /** A change that was interrupted between the two stores has left the file in both. */
    private static function keepNewer(Entry $public, Entry $private): void
    {
        [$older, $newer] = $public->modified > $private->modified ? [$private, $public] : [$public, $private];
        self::trash($older);
        self::replace($older, $newer);
    }

    private static function copy(Entry $from, string $to): void
    {
        if ($from->isFolder()) {
            Tree::makeFolder($to);
            $children = Tree::children($from);
            // The rule goes first, so that what it denies is at no moment public.
            $rule = array_filter($children, static fn (Entry $child): bool => Privacy::isRule($child->path));
            foreach ($rule + $children as $child) {
                self::copy($child, Path::join($to, Path::name($child->path)));
            }
        } elseif (self::isStored($from) && !ListedPaths::areIn($to)) {
            self::write($to, static function (?Entry $old) use ($from, $to): void {
                self::trash($old);
                self::replace($old, self::copyObject($from, $to));
            });
        } else {
            self::save($to, static fn (): mixed => FileContents::open($from) ?? throw self::gone($from), false);
        }
    }

    private static function removeAll(Entry $entry): void
    {
        if ($entry->isFolder()) {
            $children = Tree::children($entry);
            // The rule goes last, so that what it denies is at no moment served.
            $rule = array_filter($children, static fn (Entry $child): bool => Privacy::isRule($child->path));
            array_map(self::removeAll(...), array_diff_key($children, $rule) + $rule);
            Tree::forget($entry);
        } else {
            self::remove($entry->path);
        }
    }

    /** @param resource $body */
    private static function put(Entry $entry, mixed $body, bool $isNew): void
    {
        $md5 = FileContents::md5($body);
        if (!StoredObjects::write($entry, $body, $md5, $isNew)) {
            // The index did not know of it. It may be a new owner's, if this process was paused since it last looked.
            ChangeGuard::expectOwnership();
            Trash::keep($entry);
            StoredObjects::write($entry, $body, $md5, false);
        }
    }

    private static function copyObject(Entry $from, string $to): Entry
    {
        $entry = new Entry($to, self::expectLocation($to), $from->size, $from->modified);
        $key = StoredObjects::key($entry->location, $to);
        return StoredObjects::copy($from, $entry->location, $key, StoredObjects::headers($entry))
            ? $entry
            : throw self::gone($from);
    }

    /** The new object is in its store. The old one has been overwritten, unless it is in the other. */
    private static function replace(?Entry $old, Entry $entry): void
    {
        if ($old && self::isStored($old) && $old->location !== $entry->location) {
            StoredObjects::delete($old);
        }
        Tree::put($entry);
        if ($old) {
            @unlink(LocalCache::file($old));
        }
    }

    private static function trash(?Entry $entry): void
    {
        if ($entry && self::isStored($entry)) {
            if ($entry->location === Location::Public) {
                StoreCheck::expectOwned();
            }
            Trash::keep($entry);
            // The copy takes time, and what follows it cannot be taken back.
            ChangeGuard::expectOwnership();
        }
    }

    /** Whether it is an object that this process may change. On a copy, changes only hide the stores' objects. */
    private static function isStored(Entry $entry): bool
    {
        return $entry->location->isStore() && ProcessContext::isKept();
    }

    private static function expectLocation(string $path): Location
    {
        return self::locationFor($path) ?? throw new Failure("There is no bucket for $path.", 'set UPLOADS_BUCKET.');
    }

    private static function gone(Entry $entry): Failure
    {
        return new Failure("The upload $entry->path is no longer in its bucket.", 'try again.');
    }
}
