<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/**
 * JSON holds only UTF-8, so any other string is taken as Latin-1.
 *
 * @param mixed $value
 * @return mixed
 */
function asUtf8($value)
{
    if (is_array($value)) {
        return array_map(__FUNCTION__, $value);
    }
    if (!is_string($value) || preg_match('//u', $value)) {
        return $value;
    }
    return preg_replace_callback('/[\x80-\xff]/', function (array $byte) {
        return chr(0xc0 | ord($byte[0]) >> 6) . chr(0x80 | ord($byte[0]) & 0x3f);
    }, $value);
}

/**
 * @param string $text
 * @param string $start
 * @return bool
 */
function startsWith($text, $start)
{
    return strncmp($text, $start, strlen($start)) === 0;
}
