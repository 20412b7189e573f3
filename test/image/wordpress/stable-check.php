<?php

// A must-use plugin that stands in for wordpress.org's list of insecure versions. With no option, it does not answer.

declare(strict_types=1);

add_filter('pre_http_request', static function (mixed $answer, array $request, string $url): mixed {
    $body = $url === 'https://api.wordpress.org/core/stable-check/1.0/' ? get_option('stable_check') : false;
    return $body ? ['headers' => [], 'body' => $body, 'response' => ['code' => 200]] : $answer;
}, 10, 3);
