<?php

declare(strict_types=1);

namespace Mayfly\Sql\Types;

/** A TIME, which may be negative or longer than a day. */
final class Duration
{
    /** 838:59:59.999999. */
    private const LONGEST = 3_020_399_999_999;

    private const DATETIME =
        '/^\s*-?(?:\d+[[:punct:]]\d+[[:punct:]]\d+[ T]+\d|\d[\dT]{11,}(?:\.\d*)?[^\d[:punct:]]*\z)/';

    public readonly int $microseconds;

    /** Whether it was longer than a TIME can be, and was cut to fit. */
    public readonly bool $wasClamped;

    public function __construct(int|float $microseconds)
    {
        $this->microseconds = (int) max(-self::LONGEST, min(self::LONGEST, $microseconds));
        $this->wasClamped = abs($microseconds) > self::LONGEST;
    }

    public static function of(int|float $hours, int $minutes, int $seconds, int $microseconds = 0): self
    {
        return new self((($hours * 60 + $minutes) * 60 + $seconds) * 1_000_000 + $microseconds);
    }

    /** Reads any form that MySQL does. A date with a time gives its time. */
    public static function parse(string $text): ?self
    {
        $text = (string) preg_replace('/^\s*\+?/', '', $text);
        if (self::isDatetime($text)) {
            return Moment::parse($text, takesAnyDay: true)?->timeOfDay();
        }
        if (
            preg_match(
                '/^(-?)(?:(\d+) +(?=\d\d|\d:)|(?=\d+:\d))(\d+)(?::(\d+)(?::(\d+))?)?(?:\.(\d*))?/',
                $text,
                $parts,
            )
        ) {
            [, $sign, $days, $hours, $minutes, $seconds, $fraction] = $parts + ['', '', '', '', '', '', ''];
            return self::ofParts($sign, (float) $days * 24 + (float) $hours, (int) $minutes, (int) $seconds, $fraction);
        }
        if (!preg_match('/^(-?)(?=\.?\d)(\d*)(?:\.(\d*))?(?![eE][+-]?\d)/', $text, $parts)) {
            return null;
        }
        $digits = str_pad($parts[2], 6, '0', STR_PAD_LEFT);
        [$hours, $minutes, $seconds] = [substr($digits, 0, -4), substr($digits, -4, 2), substr($digits, -2)];
        return self::ofParts($parts[1], (float) $hours, (int) $minutes, (int) $seconds, $parts[3] ?? '');
    }

    /** Whether a text that may be either is a date with a time, and not a time alone. */
    public static function isDatetime(string $text): bool
    {
        return (bool) preg_match(self::DATETIME, $text);
    }

    /** Reads a number such as 93000 or 20200131093000. */
    public static function ofNumber(string $number): ?self
    {
        $isDatetime = $number[0] !== '-' && strcspn($number, '.') > 7;
        $moment = $isDatetime ? Moment::ofNumber($number) : null;
        return $moment?->hasTime ? $moment->timeOfDay() : self::parse($number);
    }

    /** @return array{int, int, int, int} its hours, minutes, seconds and microseconds, with no sign */
    public function parts(): array
    {
        $seconds = intdiv(abs($this->microseconds), 1_000_000);
        return [intdiv($seconds, 3600), intdiv($seconds, 60) % 60, $seconds % 60, abs($this->microseconds) % 1_000_000];
    }

    public function text(int $scale = 0): string
    {
        $text = substr(vsprintf('%02d:%02d:%02d.%06d', $this->parts()), 0, $scale === 0 ? -7 : ($scale - 6 ?: null));
        return $this->microseconds < 0 && trim($text, '0:.') !== '' ? "-$text" : $text;
    }

    private static function ofParts(string $sign, float $hours, int $minutes, int $seconds, string $fraction): ?self
    {
        if ($minutes > 59 || $seconds > 59) {
            return null;
        }
        $length = (($hours * 60 + $minutes) * 60 + $seconds) * 1e6 + (int) str_pad(substr($fraction, 0, 6), 6, '0');
        return new self($sign === '-' ? -$length : $length);
    }
}
