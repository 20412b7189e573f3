<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/** Does what the CLI asks of a request, in the header that sandbox/sandbox.ts writes. */
final class Probe
{
    /** The number under which the container's start is noted. */
    private const START = 0;

    public static function begin(): void
    {
        add_filter('option_timezone_string', self::usableTimeZone(...));
        // Only the start runs WordPress outside Apache. If it failed, it would show one fault and hide the others.
        if (PHP_SAPI === 'cli') {
            LeftOut::everything();
            Watch::begin(self::START);
            return;
        }
        $order = json_decode(rawurldecode($_SERVER['HTTP_X_REHEARSAL'] ?? ''), true);
        if (!is_array($order)) {
            return;
        }
        LeftOut::these($order['without']);
        Watch::begin($order['id']);
        if (isset($order['task'])) {
            add_action('wp_loaded', static fn () => self::perform($order['task']), PHP_INT_MAX);
        }
    }

    /** @param array<string, string> $task */
    private static function perform(array $task): never
    {
        $result = match ($task['name']) {
            'survey' => Survey::take(),
            'log-in' => Administrator::logIn(),
            'event' => Events::run($task['hook']),
            default => throw new \LogicException("There is no task {$task['name']}."),
        };
        // Not in the response, where any plugin may have printed.
        Notes::add('result', ['result' => $result]);
        exit;
    }

    /** With a zone that PHP does not know, every page is fatal. The survey reports it. */
    private static function usableTimeZone(mixed $zone): mixed
    {
        return !is_string($zone) || $zone === '' || Survey::isTimeZone($zone) ? $zone : 'UTC';
    }
}
