<?php

declare(strict_types=1);

namespace Mayfly\Media;

use Mayfly\Durability\WriteTracker;
use Mayfly\Logging\Log;
use Mayfly\Media\WordPress\S3Uploads;
use Mayfly\Protocol\Superseded;
use Mayfly\Settings\StoreSettings;
use Mayfly\Support\Failure;
use Mayfly\Support\Files;

/** Marks the public store, and leaves nothing private in it. If it fails, the notes that called for it stay. */
final class Upkeep
{
    public static function run(): void
    {
        $notes = UnfinishedChange::abandoned();
        try {
            self::work();
        } catch (Failure | Superseded $why) {
            Log::warn("The check for private files in the public bucket will be tried again. {$why->getMessage()}");
            return;
        }
        array_map(Files::remove(...), $notes);
        WriteTracker::current()->awaitAcknowledgement();
    }

    private static function work(): void
    {
        if (StoreSettings::publicStore() === null) {
            return;
        }
        try {
            StoreCheck::expectOwned();
        } catch (NotOwned $refusal) {
            Log::failure($refusal);
            return;
        }
        if (S3Uploads::isBaked()) {
            return;
        }
        ListedPaths::store();
        $count = PrivacySweep::everywhere();
        if ($count > 0) {
            Log::info("Moved private files out of the public bucket: $count.");
        }
    }
}
