<?php

declare(strict_types=1);

namespace Mayfly\Sql\Functions;

use Mayfly\Sql\Session;
use Mayfly\Sql\SqlError;
use Mayfly\Sql\Types\Charset;
use Mayfly\Sql\Types\Collation;

/** MySQL's functions that hash, encode and decode bytes. */
final class Encodings
{
    private const UUID = '/^\{?([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\}?\z/i';

    public static function md5(#[Takes(Takes::BYTES)] string $bytes): string
    {
        return md5($bytes);
    }

    public static function sha1(#[Takes(Takes::BYTES)] string $bytes): string
    {
        return sha1($bytes);
    }

    public static function sha2(#[Takes(Takes::BYTES)] string $bytes, int $bits): ?string
    {
        return in_array($bits, [0, 224, 256, 384, 512], true) ? hash('sha' . ($bits ?: 256), $bytes) : null;
    }

    #[Gives(Gives::UNSIGNED_INT)]
    public static function crc32(#[Takes(Takes::BYTES)] string $bytes): int
    {
        return crc32($bytes);
    }

    public static function ascii(#[Takes(Takes::BYTES)] string $bytes): int
    {
        return $bytes === '' ? 0 : ord($bytes[0]);
    }

    public static function ord(Collation $collation, string $text): int
    {
        return (int) hexdec(bin2hex(Charset::encode(Strings::left($collation, $text, 1), $collation->charset)));
    }

    #[Gives(Gives::BYTES)]
    public static function char(?int $first, ?int ...$rest): string
    {
        $bytes = static fn (int $code): string => ltrim(pack('N', $code), "\0") ?: ($code === ord('0') ? '0' : "\0");
        return implode(array_map($bytes, array_filter([$first, ...$rest], 'is_int')));
    }

    #[Gives(Gives::BYTES)]
    public static function unhex(string $digits): ?string
    {
        $isHex = $digits === '' || ctype_xdigit($digits);
        return $isHex ? (string) hex2bin(strlen($digits) % 2 === 1 ? "0$digits" : $digits) : null;
    }

    public static function toBase64(#[Takes(Takes::BYTES)] string $bytes): string
    {
        return implode("\n", str_split(base64_encode($bytes), 76));
    }

    #[Gives(Gives::BYTES)]
    public static function fromBase64(string $text): ?string
    {
        $compact = (string) preg_replace('/\s+/', '', $text);
        $bytes = strlen($compact) % 4 === 0 ? base64_decode($compact, true) : false;
        return $bytes === false ? null : $bytes;
    }

    #[Gives(Gives::BYTES)]
    public static function compress(#[Takes(Takes::BYTES)] string $bytes): string
    {
        $packed = $bytes === '' ? '' : pack('V', strlen($bytes)) . (string) gzcompress($bytes);
        return str_ends_with($packed, ' ') ? "$packed." : $packed;
    }

    #[Gives(Gives::BYTES)]
    public static function uncompress(#[Takes(Takes::BYTES)] string $packed): ?string
    {
        $inflate = static fn (): mixed => gzuncompress(substr($packed, 4), Strings::LONGEST);
        $bytes = $packed === '' ? '' : self::quietly($inflate);
        return $bytes === false ? null : $bytes;
    }

    public static function uncompressedLength(#[Takes(Takes::BYTES)] string $packed): int
    {
        return strlen($packed) > 4 ? unpack('V', $packed)[1] & 0x3FFFFFFF : 0;
    }

    #[Gives(Gives::BYTES)]
    public static function aesEncrypt(#[Takes(Takes::BYTES)] string $bytes, #[Takes(Takes::BYTES)] string $key): string
    {
        return (string) openssl_encrypt($bytes, 'aes-128-ecb', self::aesKey($key), OPENSSL_RAW_DATA);
    }

    #[Gives(Gives::BYTES)]
    public static function aesDecrypt(#[Takes(Takes::BYTES)] string $bytes, #[Takes(Takes::BYTES)] string $key): ?string
    {
        $plain = openssl_decrypt($bytes, 'aes-128-ecb', self::aesKey($key), OPENSSL_RAW_DATA);
        return $plain === false ? null : $plain;
    }

    #[Gives(Gives::BYTES)]
    #[Volatile]
    public static function randomBytes(int $length): ?string
    {
        return $length >= 1 && $length <= 1024 ? random_bytes($length) : null;
    }

    /** Version 1, with a random node. */
    #[Volatile]
    public static function uuid(): string
    {
        $time = sprintf('%015x', Session::clock() * 10 + 0x01B21DD213814000);
        $random = vsprintf('%04x-%012x', [random_int(0x8000, 0xBFFF), random_int(0, 0xFFFFFFFFFFFF)]);
        return substr($time, 7) . '-' . substr($time, 3, 4) . '-1' . substr($time, 0, 3) . "-$random";
    }

    #[Volatile]
    #[Gives(Gives::BIGINT)]
    public static function uuidShort(): int
    {
        static $last = 0;
        return $last = max($last + 1, Session::clock() * 1024 + (int) getmypid() % 1024);
    }

    public static function isUuid(string $text): bool
    {
        return (bool) preg_match(self::UUID, $text);
    }

    #[Gives(Gives::BYTES)]
    public static function uuidToBin(string $text, int $swapsTime = 0): string
    {
        if (!self::isUuid($text)) {
            throw new SqlError(1411, "Incorrect string value: '$text' for function uuid_to_bin");
        }
        return (string) hex2bin((string) preg_replace(self::UUID, $swapsTime ? '$3$2$1$4$5' : '$1$2$3$4$5', $text));
    }

    public static function binToUuid(#[Takes(Takes::BYTES)] string $bytes, int $swapsTime = 0): string
    {
        if (strlen($bytes) !== 16) {
            throw new SqlError(1411, 'Incorrect string value for function bin_to_uuid');
        }
        $ordered = $swapsTime
            ? substr($bytes, 4, 4) . substr($bytes, 2, 2) . substr($bytes, 0, 2) . substr($bytes, 8)
            : $bytes;
        return (string) preg_replace(self::UUID, '$1-$2-$3-$4-$5', bin2hex($ordered));
    }

    /** MySQL folds a key of any length into 16 bytes. */
    private static function aesKey(string $key): string
    {
        $folded = str_repeat("\0", 16);
        foreach (str_split($key, 16) as $part) {
            $folded ^= str_pad($part, 16, "\0");
        }
        return $folded;
    }

    /** @param \Closure(): (string|false) $work which warns when it fails */
    private static function quietly(\Closure $work): string|false
    {
        set_error_handler(static fn (): bool => true);
        try {
            return $work();
        } finally {
            restore_error_handler();
        }
    }
}
