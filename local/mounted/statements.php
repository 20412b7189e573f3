<?php

declare(strict_types=1);

namespace Mayfly\Local;

/**
 * Splits SQL at its semicolons, but for those in strings, names and comments. The last needs none.
 *
 * @param iterable<string> $lines
 * @return iterable<string>
 */
function statements(iterable $lines): iterable
{
    $comment = '(?:\#|--(?=\s))[^\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/';
    $quoted = '\'(?:[^\'\\\\]++|\\\\.)*+\'|"(?:[^"\\\\]++|\\\\.)*+"|`[^`]*+`';
    // WordPress tells what a statement does by its first word, so comments before that are left out.
    $lead = "(?:\s++|\u{FEFF}|$comment)*+";
    $pending = '';
    foreach ($lines as $line) {
        $pending .= $line;
        while (preg_match("~^$lead((?:[^;'\"`#/-]++|$quoted|$comment|-|/(?!\*))*+);~s", $pending, $match)) {
            $pending = substr($pending, strlen($match[0]));
            yield from $match[1] === '' ? [] : [$match[1]];
        }
    }
    $last = (string) preg_replace("~^$lead~s", '', $pending);
    yield from $last === '' ? [] : [$last];
}
