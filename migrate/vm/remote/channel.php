<?php

// The files in this folder run on the old machine, from memory, and write nothing there. Its PHP may be as old as 5.6,
// which cannot parse scalar or return types, so types are given in docblocks and there is no strict_types.

namespace Mayfly\Remote;

/** A failure that the user can do something about. */
class Failure extends \Exception
{
    /** @var string */
    public $advice;

    /**
     * @param string $message
     * @param string $advice
     */
    public function __construct($message, $advice)
    {
        parent::__construct($message);
        $this->advice = $advice;
    }
}

/**
 * Answers requests, a line of JSON each, until the connection closes. The frames are described in ../connection.ts.
 *
 * @param array<string, callable> $operations
 * @return void
 */
function serve(array $operations)
{
    while (($line = fgets(STDIN)) !== false) {
        $request = json_decode($line, true);
        try {
            sendJson('r', call_user_func_array($operations[$request['name']], $request['arguments']));
        } catch (Failure $failure) {
            sendJson('e', ['message' => $failure->getMessage(), 'advice' => $failure->advice]);
        }
    }
}

/**
 * @param string $kind
 * @param string $payload
 * @return void
 */
function send($kind, $payload)
{
    $frame = $kind . pack('N', strlen($payload)) . $payload;
    while ($frame !== '') {
        $written = fwrite(STDOUT, $frame);
        if (!$written) {
            // The connection has gone. A dump under way ends with this process, and so frees its locks.
            exit(1);
        }
        $frame = (string) substr($frame, $written);
    }
}

/**
 * @param string $kind
 * @param mixed $value
 * @return void
 */
function sendJson($kind, $value)
{
    send($kind, json_encode(asUtf8($value)));
}

/**
 * @param string $message
 * @return void
 */
function warn($message)
{
    sendJson('w', $message);
}

/**
 * @param string $what
 * @return Failure
 */
function unreadable($what)
{
    return new Failure("$what cannot be read on the old machine.", 'add --sudo, or connect as the user who owns it.');
}
