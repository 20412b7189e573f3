<?php

declare(strict_types=1);

namespace Mayfly\Rehearsal;

/**
 * Carries connections over standard input and output, since the container has no network: the CLI's to Apache, and the
 * site's to the stores. Each message is a line of JSON. sandbox/tunnel.ts is the other end.
 */
final class Relay
{
    private const PIECE_BYTES = 262144;

    /** While this much waits for its readers, no more input is taken. */
    private const MOST_UNSENT_BYTES = 8 << 20;

    /** @var resource */
    private readonly mixed $listener;

    /** @var array<int, resource> by channel. The CLI's have numbers above 0, and the site's below. */
    private array $sockets = [];

    /** @var array<int, string> by channel */
    private array $unsent = [];

    /** @var array<int, true> the channels that close once all is sent */
    private array $ending = [];

    private int $lastAccepted = 0;
    private string $input = '';

    public function __construct(private readonly int $sitePort, int $storePort)
    {
        $this->listener = stream_socket_server("tcp://127.0.0.1:$storePort", context: self::promptly())
            ?: throw new \RuntimeException("Port $storePort is taken.");
        stream_set_blocking(STDIN, false);
        stream_set_read_buffer(STDIN, 0);
    }

    /** @param \Closure(): bool $isSiteRunning */
    public function run(\Closure $isSiteRunning): void
    {
        while (!feof(STDIN)) {
            $hasRoom = array_sum(array_map('strlen', $this->unsent)) < self::MOST_UNSENT_BYTES;
            $readable = ['listener' => $this->listener] + ($hasRoom ? ['input' => STDIN] : []) + $this->sockets;
            $writable = array_intersect_key($this->sockets, array_diff($this->unsent, ['']));
            $none = null;
            if (!@stream_select($readable, $writable, $none, null, null)) {
                continue;
            }
            foreach (array_keys($writable ?? []) as $channel) {
                $this->flush((int) $channel);
            }
            foreach (array_keys($readable ?? []) as $key) {
                match ($key) {
                    'listener' => $this->accept(),
                    'input' => $this->readInput($isSiteRunning),
                    default => $this->readSocket((int) $key),
                };
            }
        }
    }

    private function readInput(\Closure $isSiteRunning): void
    {
        $lines = explode("\n", $this->input . (string) fread(STDIN, self::PIECE_BYTES));
        $this->input = array_pop($lines);
        foreach ($lines as $line) {
            $message = json_decode($line, true, flags: JSON_THROW_ON_ERROR);
            $id = (int) $message['id'];
            match ($message['type']) {
                'open' => $this->add($id, $this->connect()),
                'data' => $this->queue($id, (string) base64_decode($message['data'])),
                'end' => $this->end($id),
                'notes' => self::send('answer', $id, Notes::take((int) $message['data'])),
                'interrupt' => self::send('answer', $id, Notes::interrupt((int) $message['data'])),
                'isRunning' => self::send('answer', $id, $isSiteRunning()),
                default => throw new \LogicException("There is no message {$message['type']}."),
            };
        }
    }

    /** @return resource|false */
    private function connect(): mixed
    {
        return @stream_socket_client("tcp://127.0.0.1:$this->sitePort", context: self::promptly());
    }

    private function accept(): void
    {
        self::send('open', --$this->lastAccepted);
        $this->add($this->lastAccepted, @stream_socket_accept($this->listener, 0));
    }

    /** @param resource|false $socket */
    private function add(int $channel, mixed $socket): void
    {
        if ($socket === false) {
            self::send('end', $channel);
            return;
        }
        stream_set_blocking($socket, false);
        stream_set_read_buffer($socket, 0);
        [$this->sockets[$channel], $this->unsent[$channel]] = [$socket, ''];
    }

    private function readSocket(int $channel): void
    {
        if (!isset($this->sockets[$channel])) {
            return;
        }
        $bytes = (string) @fread($this->sockets[$channel], self::PIECE_BYTES);
        if ($bytes !== '') {
            self::send('data', $channel, base64_encode($bytes));
        } elseif (feof($this->sockets[$channel])) {
            $this->close($channel);
        }
    }

    private function queue(int $channel, string $bytes): void
    {
        if (isset($this->sockets[$channel])) {
            $this->unsent[$channel] .= $bytes;
        }
    }

    private function end(int $channel): void
    {
        if (isset($this->sockets[$channel])) {
            $this->ending[$channel] = true;
            $this->flush($channel);
        }
    }

    private function flush(int $channel): void
    {
        $sent = @fwrite($this->sockets[$channel], $this->unsent[$channel]);
        $this->unsent[$channel] = substr($this->unsent[$channel], (int) $sent);
        if ($sent === false || ($this->unsent[$channel] === '' && isset($this->ending[$channel]))) {
            $this->close($channel);
        }
    }

    private function close(int $channel): void
    {
        fclose($this->sockets[$channel]);
        unset($this->sockets[$channel], $this->unsent[$channel], $this->ending[$channel]);
        self::send('end', $channel);
    }

    private static function send(string $type, int $id, mixed $data = null): void
    {
        fwrite(STDOUT, (string) json_encode(['type' => $type, 'id' => $id, 'data' => $data]) . "\n");
    }

    /** @return resource */
    private static function promptly(): mixed
    {
        return stream_context_create(['socket' => ['tcp_nodelay' => true]]);
    }
}
