<?php

declare(strict_types=1);

namespace Mayfly\Protocol;

use Mayfly\Log;
use Mayfly\Settings;
use Mayfly\Store\Client;

/** Deletes what the record no longer refers to. */
final class Sweep
{
    public static function run(Client $client): void
    {
        $record = (new Records($client))->read()?->record;
        if ($record === null) {
            return;
        }
        foreach (Epochs::stored($client) as $epoch) {
            if (Retention::isGarbage($record, $epoch)) {
                $keys = array_keys(iterator_to_array($client->list("epochs/$epoch/")));
                $client->delete($keys);
                if ($keys) {
                    Log::info("Pruned epoch $epoch.");
                }
            }
        }
        $isOld = static fn (array $object): bool => $object['modified'] < time() - 3600;
        $client->delete(array_keys(array_filter(iterator_to_array($client->list('probes/')), $isOld)));
        self::emptyTrash($client);
    }

    /** The keys sort by time, so the listing need go no further than the first that stays. */
    public static function emptyTrash(Client $client): void
    {
        $before = time() - (Settings::historyDays() + 1) * 86400;
        $expired = [];
        foreach ($client->list('trash/') as $key => $_) {
            if (preg_match('~^trash/(\d{13})/~', $key, $match)) {
                if ((int) $match[1] >= $before * 1000) {
                    break;
                }
                $expired[] = $key;
            }
        }
        $client->delete($expired);
    }
}
