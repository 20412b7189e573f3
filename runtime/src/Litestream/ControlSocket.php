<?php

declare(strict_types=1);

namespace Mayfly\Litestream;

use Mayfly\State\WorkingCopy;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Http;
use Mayfly\Support\Json;

/** Litestream's control socket. */
final class ControlSocket
{
    public static function path(WorkingCopy $copy, int $epoch): string
    {
        return "$copy->folder/litestream/$epoch.sock";
    }

    /**
     * Returns once every earlier commit is in the store.
     *
     * @param (callable(): void)|null $meanwhile
     * @param float $overtime how long after the deadline Litestream may go on with an upload that this call began
     * @return string the TXID that the replica has reached
     */
    public static function sync(
        WorkingCopy $copy,
        int $epoch,
        Deadline $deadline,
        ?callable $meanwhile = null,
        float $overtime = 0,
    ): string {
        $needed = null;
        do {
            $request = ['wait' => true, 'timeout' => max(1, (int) ceil($deadline->left() + $overtime))];
            $reply = self::ask($copy, $epoch, $request, $deadline, $meanwhile);
            // Other writers keep raising "txid", and only the first reply's matters.
            $needed ??= max(1, $reply['txid']);
            if ($reply['replicated_txid'] >= $needed) {
                return sprintf('%016x', $reply['replicated_txid']);
            }
        } while (!$deadline->passed());
        throw self::failure('the replica is still behind');
    }

    /**
     * How far the local files and the replica have come, once every earlier commit is in a local file.
     *
     * @return array{txid: int, replicated_txid: int}
     */
    public static function position(WorkingCopy $copy, int $epoch, Deadline $deadline): array
    {
        return self::ask($copy, $epoch, ['wait' => false], $deadline, null);
    }

    /**
     * @param array<string, bool|int> $request
     * @return array{txid: int, replicated_txid: int}
     */
    private static function ask(
        WorkingCopy $copy,
        int $epoch,
        array $request,
        Deadline $deadline,
        ?callable $meanwhile,
    ): array {
        $curl = curl_init('http://localhost/sync');
        curl_setopt_array($curl, [
            CURLOPT_UNIX_SOCKET_PATH => self::path($copy, $epoch),
            CURLOPT_PROXY => '',
            CURLOPT_POSTFIELDS => Json::encode(['path' => $copy->database(), ...$request]),
        ] + Http::options($deadline));
        $error = Http::transfer($curl, $meanwhile);
        $reply = Json::decode((string) curl_multi_getcontent($curl)) ?? [];
        if ($error !== CURLE_OK || curl_getinfo($curl, CURLINFO_RESPONSE_CODE) !== 200 || !isset($reply['txid'])) {
            throw self::failure($reply['error'] ?? (string) curl_strerror($error));
        }
        return $reply + ['replicated_txid' => 0];
    }

    private static function failure(string $why): Failure
    {
        return new Failure(
            "Litestream could not sync the database to the bucket ($why).",
            'check the S3 provider\'s status, and the container\'s free disk space.',
        );
    }
}
