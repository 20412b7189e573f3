<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Collation;

/** MySQL's string functions. They count characters, or bytes where the collation is binary. */
final class Strings
{
    /** max_allowed_packet. A longer result is NULL. */
    public const LONGEST = 67_108_864;

    public static function length(#[Takes(Takes::BYTES)] string $bytes): int
    {
        return strlen($bytes);
    }

    #[Gives(Gives::BIGINT)]
    public static function bitLength(#[Takes(Takes::BYTES)] string $bytes): int
    {
        return 8 * strlen($bytes);
    }

    public static function charLength(Collation $collation, string $text): int
    {
        return mb_strlen($text, $collation->encoding());
    }

    public static function concatWs(string $separator, ?string $first, ?string ...$rest): string
    {
        return implode($separator, array_filter([$first, ...$rest], 'is_string'));
    }

    public static function lower(Collation $collation, string $text): string
    {
        return $collation->isBinary() ? $text : mb_convert_case($text, MB_CASE_LOWER_SIMPLE, 'UTF-8');
    }

    public static function upper(Collation $collation, string $text): string
    {
        return $collation->isBinary() ? $text : mb_convert_case($text, MB_CASE_UPPER_SIMPLE, 'UTF-8');
    }

    public static function left(Collation $collation, string $text, int $length): string
    {
        return self::substring($collation, $text, 1, $length);
    }

    public static function right(Collation $collation, string $text, int $length): string
    {
        return $length > 0 ? mb_substr($text, -$length, null, $collation->encoding()) : '';
    }

    public static function substring(
        Collation $collation,
        string $text,
        int $position,
        int $length = PHP_INT_MAX,
    ): string {
        if ($position === 0 || $length <= 0 || ($position < 0 && $position < -self::charLength($collation, $text))) {
            return '';
        }
        return mb_substr(
            $text,
            $position > 0 ? $position - 1 : $position,
            min($length, strlen($text)),
            $collation->encoding(),
        );
    }

    public static function substringIndex(string $text, string $delimiter, int $count): string
    {
        if ($delimiter === '' || $count === 0) {
            return '';
        }
        $parts = explode($delimiter, $text);
        return implode(
            $delimiter,
            $count > 0 ? array_slice($parts, 0, $count) : array_slice($parts, max($count, -count($parts))),
        );
    }

    public static function insert(Collation $collation, string $text, int $position, int $length, string $new): string
    {
        $total = self::charLength($collation, $text);
        if ($position < 1 || $position > $total) {
            return $text;
        }
        $rest = $length < 0 || $length > $total ? '' : self::substring($collation, $text, $position + $length);
        return self::left($collation, $text, $position - 1) . $new . $rest;
    }

    public static function replace(string $text, string $old, string $new): string
    {
        return $old === '' ? $text : str_replace($old, $new, $text);
    }

    public static function reverse(Collation $collation, string $text): string
    {
        return implode(array_reverse(mb_str_split($text, 1, $collation->encoding())));
    }

    public static function repeat(string $text, int $count): ?string
    {
        return strlen($text) * (float) $count > self::LONGEST
            ? null
            : str_repeat($text, $text === '' ? 0 : max(0, $count));
    }

    public static function space(int $count): ?string
    {
        return self::repeat(' ', $count);
    }

    public static function lpad(Collation $collation, string $text, int $length, string $padding = ' '): ?string
    {
        $filling = self::filling($collation, $text, $length, $padding);
        return $filling === null ? null : $filling . self::left($collation, $text, $length);
    }

    public static function rpad(Collation $collation, string $text, int $length, string $padding = ' '): ?string
    {
        $filling = self::filling($collation, $text, $length, $padding);
        return $filling === null ? null : self::left($collation, $text, $length) . $filling;
    }

    public static function ltrim(string $text, string $unwanted = ' '): string
    {
        $start = 0;
        while ($unwanted !== '' && substr($text, $start, strlen($unwanted)) === $unwanted) {
            $start += strlen($unwanted);
        }
        return substr($text, $start);
    }

    public static function rtrim(string $text, string $unwanted = ' '): string
    {
        return strrev(self::ltrim(strrev($text), strrev($unwanted)));
    }

    public static function trim(string $text, string $unwanted = ' '): string
    {
        return self::rtrim(self::ltrim($text, $unwanted), $unwanted);
    }

    /** Like MySQL, it compares the needle with as many bytes of the text, so "e" does not find "é". */
    public static function locate(Collation $collation, string $needle, string $text, int $position = 1): int
    {
        $encoding = $collation->encoding();
        if ($position < 1 || $position > self::charLength($collation, $text) + 1) {
            return 0;
        }
        if ($needle === '') {
            // For this alone, MySQL counts bytes.
            $bytes = static fn (string $part): int => strlen(Charset::encode($part, $collation->charset));
            $isBeyond = func_num_args() > 3 && $position > $bytes($text);
            return $isBeyond ? 0 : $bytes(mb_substr($text, 0, $position - 1, $encoding)) + 1;
        }
        if ($collation->weights() === null) {
            $found = mb_strpos($text, $needle, $position - 1, $encoding);
            return $found === false ? 0 : $found + 1;
        }
        // In latin1 and the like, each character is one byte to MySQL.
        $length = Charset::mostBytes($collation->charset) === 1 ? mb_strlen($needle, $encoding) : null;
        if ($length === null && !preg_match('/[^ -~]/', $needle) && !self::hasLigature($collation, $text)) {
            $found = stripos($text, $needle, strlen(mb_substr($text, 0, $position - 1, $encoding)));
            return $found === false ? 0 : mb_strlen(substr($text, 0, $found), $encoding) + 1;
        }
        [$wanted, $offset] = [$collation->weigh($needle), 0];
        foreach (mb_str_split($text, 1, $encoding) as $at => $character) {
            $mayMatch = $at + 1 >= $position && str_starts_with($wanted, $collation->weigh($character));
            if ($mayMatch && $offset + ($length ?? strlen($needle)) <= strlen($text)) {
                $stretch = $length === null
                    ? substr($text, $offset, strlen($needle))
                    : mb_substr($text, $at, $length, $encoding);
                if ($collation->weigh($stretch) === $wanted) {
                    return $at + 1;
                }
            }
            $offset += strlen($character);
        }
        return 0;
    }

    public static function instr(Collation $collation, string $text, string $needle): int
    {
        return self::locate($collation, $needle, $text);
    }

    public static function strcmp(Collation $collation, string $left, string $right): int
    {
        return $collation->compare($left, $right);
    }

    public static function findInSet(Collation $collation, string $needle, string $list): int
    {
        // MySQL does not look into a list that has fewer bytes, so it finds no "é" in "e".
        if (strlen($list) < strlen($needle) && str_starts_with($collation->charset, 'utf8')) {
            return 0;
        }
        $wanted = $collation->weigh($needle);
        foreach ($list === '' ? [] : explode(',', $list) as $at => $item) {
            if ($item === $needle || $collation->weigh($item) === $wanted) {
                return $at + 1;
            }
        }
        return 0;
    }

    public static function elt(int $place, ?string $first, ?string ...$rest): ?string
    {
        return $place < 1 ? null : [$first, ...$rest][$place - 1] ?? null;
    }

    public static function makeSet(#[Takes(Takes::BITS)] int $bits, ?string $first, ?string ...$rest): string
    {
        $isChosen = static fn (?string $member, int $at): bool => $member !== null && ($bits >> $at & 1) === 1;
        return implode(',', array_filter([$first, ...array_values($rest)], $isChosen, ARRAY_FILTER_USE_BOTH));
    }

    public static function exportSet(
        #[Takes(Takes::BITS)] int $bits,
        string $on,
        string $off,
        string $separator = ',',
        int $count = 64,
    ): string {
        $words = [];
        for ($at = 0; $at < ($count < 0 || $count > 64 ? 64 : $count); $at++) {
            $words[] = $bits >> $at & 1 ? $on : $off;
        }
        return implode($separator, $words);
    }

    public static function quote(?string $text): string
    {
        $escapes = ['\\' => '\\\\', "'" => "\\'", "\0" => '\0', "\x1A" => '\Z'];
        return $text === null ? 'NULL' : "'" . strtr($text, $escapes) . "'";
    }

    /** MySQL's is not cut to four characters, and takes no notice of vowels between like sounds. */
    public static function soundex(string $text): string
    {
        preg_match_all('/[A-Z]|[\xC3-\xF4][\x80-\xBF]+/', strtoupper($text), $found);
        $letters = $found[0];
        if ($letters === []) {
            return '';
        }
        $codeOf = static fn (string $letter): string => isset($letter[1])
            ? '0'
            : strtr($letter, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', '01230120022455012623010202');
        [$codes, $last] = ['', $codeOf($letters[0])];
        foreach (array_map($codeOf, array_slice($letters, 1)) as $code) {
            if ($code !== '0' && $code !== $last) {
                $codes .= $last = $code;
            }
        }
        return $letters[0] . str_pad($codes, 3, '0');
    }

    private static function filling(Collation $collation, string $text, int $length, string $padding): ?string
    {
        $missing = $length - self::charLength($collation, $text);
        if ($length < 0 || $length > self::LONGEST || ($missing > 0 && $padding === '')) {
            return null;
        }
        return $missing > 0 ? self::left($collation, str_repeat($padding, $missing), $missing) : '';
    }

    /** Whether a character of it weighs as several letters do, as "ß" may. */
    private static function hasLigature(Collation $collation, string $text): bool
    {
        preg_match_all('/[\xC2-\xF4][\x80-\xBF]+/', $text, $found);
        $longest = strlen($collation->weigh('a'));
        foreach (array_unique($found[0]) as $character) {
            if (strlen($collation->weigh($character)) > $longest) {
                return true;
            }
        }
        return false;
    }
}
