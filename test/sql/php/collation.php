<?php

// Compares random pairs of texts, and prints those that Collation::compare() orders otherwise than their keys do.

declare(strict_types=1);

namespace Mayfly\Test\Sql;

use Mayfly\Sql\Types\Collation;

require __DIR__ . '/load.php';

/** Cases, accents, letters that weigh as two or as nothing, spaces, and what sorts before them. */
const CHARACTERS = [
    'a', 'A', 'b', 'e', 's', 'z', '1', '_', '-', '`', '^', ' ', "\t", "\0", "\u{A0}", "\u{AD}", "\u{301}", "\u{200B}",
    'é', 'É', 'ß', 'æ', 'œ', 'ð', 'đ', 'ł', 'å', 'ı', 'İ', 'п', 'П', 'е', 'ё', 'й', 'ς', 'Σ', '“', 'ﬁ', '日', '本', '한',
    '😀', '😁',
];

$options = json_decode(stream_get_contents(STDIN), flags: JSON_THROW_ON_ERROR);
mt_srand($options->seed);
$text = static function (): string {
    for ($text = '', $length = mt_rand(0, 3); $length > 0; $length--) {
        $text .= CHARACTERS[array_rand(CHARACTERS)];
    }
    return $text;
};

$collation = Collation::named($options->collation);
[$orders, $wrong] = [[], []];
for ($pair = 0; $pair < $options->pairs; $pair++) {
    $start = $text();
    [$left, $right] = [$start . $text(), $start . $text()];
    $order = strcmp($collation->key($left), $collation->key($right)) <=> 0;
    $orders[$order] = true;
    if ($collation->compare($left, $right) !== $order) {
        $wrong[] = bin2hex($left) . ' ' . bin2hex($right);
    }
}
echo json_encode(['orders' => count($orders), 'wrong' => array_slice($wrong, 0, 10)], JSON_THROW_ON_ERROR);
