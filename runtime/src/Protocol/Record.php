<?php

declare(strict_types=1);

namespace Mayfly\Protocol;

use Mayfly\Support\Failure;
use Mayfly\Support\Json;

/** The contents of site.json, and its transitions, as docs/bucket-format.md defines them. No I/O happens here. */
final class Record
{
    public const FORMAT = 1;
    public const CLAIM_STALE_AFTER_SECONDS = 30;
    private const MOST_WAITING = 5;

    /** @param array<string, mixed> $fields */
    public function __construct(public readonly array $fields)
    {
    }

    public static function parse(string $text): self
    {
        $fields = Json::decode($text);
        if (is_int($fields['format'] ?? null) && $fields['format'] > self::FORMAT) {
            throw new Failure(
                "The site's record has format {$fields['format']}, which is newer than this image understands.",
                'build the image again with the newest Mayfly.',
            );
        }
        if ($fields === null || !self::isWhole($fields)) {
            throw new Failure(
                'site.json in the bucket is damaged, or is not a Mayfly record.',
                'check the prefix. If it is right, rename site.json and run `mayfly restore --at now --force`.',
            );
        }
        return new self($fields);
    }

    /** @param array<string, string> $claimant its id, kind and host */
    public static function claim(?self $record, array $claimant): self
    {
        $old = $record?->fields ?? ['format' => self::FORMAT, 'siteUrl' => null, 'current' => null, 'history' => []];
        $wasServing = $record?->state() === 'serving' && $old['owner']['kind'] === 'container';
        $displaced = $wasServing ? [$old['owner']['id']] : [];
        $waiting = array_diff(array_unique([...$displaced, ...$old['waiting'] ?? []]), [$claimant['id']]);
        return new self([
            ...$old,
            'state' => 'claimed',
            'owner' => [...$claimant, 'epoch' => ($record?->epoch() ?? 0) + 1],
            'staleAfter' => self::CLAIM_STALE_AFTER_SECONDS,
            'waiting' => array_slice(array_values($waiting), 0, self::MOST_WAITING),
        ]);
    }

    public function renew(?string $txid): self
    {
        $current = $this->current();
        $isHigher = $txid !== null && $this->state() === 'serving' && strcmp($txid, $current['txid']) > 0;
        return $isHigher ? $this->with(['current' => [...$current, 'txid' => $txid]]) : $this;
    }

    /** @param array<string, string> $epoch when it was published, its reason, table prefix and TXID */
    public function publish(array $epoch, ?string $siteUrl, int $staleAfter): self
    {
        if ($this->state() !== 'claimed') {
            throw new \LogicException('Only a claim can be published.');
        }
        $current = $this->current();
        $previous = $current ? [array_diff_key($current, array_flip(['txid', 'clean', 'fingerprint', 'fault']))] : [];
        return $this->with([
            'state' => 'serving',
            'staleAfter' => $staleAfter,
            'siteUrl' => $siteUrl ?? $this->fields['siteUrl'],
            'current' => ['epoch' => $this->epoch(), ...$epoch, 'clean' => false],
            'history' => [...$this->fields['history'], ...$previous],
        ]);
    }

    /** @param string|null $txid the epoch's last, if its last sync succeeded */
    public function release(?string $txid): self
    {
        $current = $this->current();
        if ($txid !== null && ($current['epoch'] ?? null) === $this->epoch()) {
            $current = [...$current, 'txid' => $txid, 'clean' => true];
        }
        return $this->with(['state' => 'released', 'current' => $current]);
    }

    /** @param list<int> $epochs */
    public function forget(array $epochs): self
    {
        if ($this->state() !== 'serving') {
            throw new \LogicException('Only a published owner can forget epochs.');
        }
        $stays = static fn (array $entry): bool => !in_array($entry['epoch'], $epochs, true);
        return $this->with(['history' => array_values(array_filter($this->fields['history'], $stays))]);
    }

    public function isOwnedBy(string $id, int $epoch): bool
    {
        return $this->state() !== 'released' && $this->fields['owner']['id'] === $id && $this->epoch() === $epoch;
    }

    /** @param int $age seconds since it was written */
    public function isLive(int $age): bool
    {
        return $this->state() !== 'released' && $age <= $this->fields['staleAfter'];
    }

    /** Whether a displaced container should take the site back now. Each lets the later owners go first. */
    public function isTurnOf(string $id, int $age, int $secondsEach): bool
    {
        $waiting = $this->fields['waiting'];
        $place = array_search($id, $waiting, true);
        $free = $this->state() === 'released' ? 0 : $this->fields['staleAfter'] + 1;
        return $this->fields['owner']['id'] === $id
            || $age >= $free + $secondsEach * ($place === false ? count($waiting) : $place);
    }

    public function state(): string
    {
        return $this->fields['state'];
    }

    /** The last publisher's address, as Settings::siteUrl() would spell it. */
    public function siteUrl(): ?string
    {
        /** @var string|null $url */
        $url = $this->fields['siteUrl'];
        return $url === null ? null : strtolower(rtrim($url, '/'));
    }

    /** The owner's epoch, which is not the current one until it is published. */
    public function epoch(): int
    {
        return $this->fields['owner']['epoch'];
    }

    /** @return array<string, mixed>|null */
    public function current(): ?array
    {
        return $this->fields['current'];
    }

    public function describeOwner(): string
    {
        $owner = $this->fields['owner'];
        return ($owner['kind'] === 'cli' ? 'the mayfly command' : 'the container') . " on {$owner['host']}";
    }

    /** @param array<string, mixed> $changes */
    public function with(array $changes): self
    {
        return new self([...$this->fields, ...$changes]);
    }

    /** @param array<mixed> $fields */
    private static function isWhole(array $fields): bool
    {
        $has = static fn (mixed $value, array $types): bool => is_array($value)
            && !array_diff_assoc($types, array_map('get_debug_type', $value));
        $isEpoch = static fn (mixed $entry): bool
            => $has($entry, ['epoch' => 'int', 'published' => 'string', 'reason' => 'string'])
            && is_string($entry['tablePrefix'] ?? null);
        $isAddress = static fn (mixed $entry): bool => $has($entry, ['url' => 'string', 'since' => 'string']);
        $addresses = $fields['addresses'] ?? [];
        $current = $fields['current'] ?? null;
        return $has($fields, ['format' => 'int', 'staleAfter' => 'int', 'waiting' => 'array', 'history' => 'array'])
            && !array_diff(['nonce', 'siteUrl', 'current'], array_keys($fields))
            && in_array($fields['state'] ?? null, ['claimed', 'serving', 'released'], true)
            && $has($fields['owner'] ?? null, ['id' => 'string', 'kind' => 'string', 'host' => 'string'])
            && $has($fields['owner'], ['epoch' => 'int'])
            && array_filter($fields['history'], $isEpoch) === $fields['history']
            && is_string($fields['pinnedUrl'] ?? '')
            && is_array($addresses)
            && array_filter($addresses, $isAddress) === $addresses
            && ($current === null || ($isEpoch($current) && $has($current, ['txid' => 'string'])));
    }
}
