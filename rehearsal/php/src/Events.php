<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** The scheduled events, due or not. */
final class Events
{
    /** @return list<string> those that some code listens to */
    public static function hooks(): array
    {
        $isHeard = static fn (string $hook): bool => has_action($hook) !== false;
        return array_values(array_filter(array_map('strval', array_keys(self::firstOfEach())), $isHeard));
    }

    public static function run(string $hook): bool
    {
        do_action_ref_array($hook, self::firstOfEach()[$hook] ?? []);
        return true;
    }

    /** @return array<string, array<mixed>> the arguments, by hook */
    private static function firstOfEach(): array
    {
        $arguments = [];
        foreach (_get_cron_array() as $hooks) {
            foreach ($hooks as $hook => $events) {
                $arguments[$hook] ??= array_values($events)[0]['args'] ?? [];
            }
        }
        return $arguments;
    }
}
