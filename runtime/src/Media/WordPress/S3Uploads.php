<?php

declare(strict_types=1);

namespace Mayfly\Media\WordPress;

use Mayfly\Settings\ImageMetadata;
use Mayfly\Settings\InheritedSettings;
use Mayfly\Settings\MediaSettings;
use Mayfly\Settings\Settings;
use Mayfly\Settings\StoreSettings;
use Mayfly\State\ProcessContext;
use Mayfly\Store\Role;

/** Human Made's S3 Uploads, where the site bakes it: it takes Mayfly's place, with the same settings. */
final class S3Uploads
{
    public static function isBaked(): bool
    {
        return self::mainFile() !== null && !Settings::isTrial();
    }

    public static function register(): void
    {
        $store = StoreSettings::publicStore();
        if ($store !== null) {
            self::configure($store);
        }
        // Were it ever off, uploads would have nowhere to go.
        add_filter('option_active_plugins', static fn (mixed $active): array
            => array_values(array_unique([...array_filter((array) $active), self::mainFile()])));
        // A release has no autoloader of its own for the AWS SDK, even where Composer has put one beside it.
        $autoloader = WP_PLUGIN_DIR . '/' . dirname(self::mainFile()) . '/vendor/autoload.php';
        if (is_file($autoloader)) {
            require_once $autoloader;
        }
        if (InheritedSettings::copyInPreparation() !== null && !wp_installing()) {
            add_action('plugins_loaded', self::expectActive(...), 1);
        }
    }

    private static function mainFile(): ?string
    {
        $slug = current(preg_grep('/^s3-uploads\z/i', ImageMetadata::get('plugins') ?? []));
        return $slug === false ? null : "$slug/s3-uploads.php";
    }

    private static function configure(StoreSettings $store): void
    {
        $keys = Role::keysFor($store);
        $constants = [
            'BUCKET' => (string) $store,
            'REGION' => $store->region,
            'KEY' => $keys->keyId,
            'SECRET' => $keys->secret,
            'BUCKET_URL' => MediaSettings::publicUrl(),
            // The one ACL that a new AWS bucket takes. The bucket's policy makes objects public.
            'OBJECT_ACL' => $store->acl ?? 'bucket-owner-full-control',
        ];
        foreach ($constants as $name => $value) {
            if (!defined("S3_UPLOADS_$name")) {
                define("S3_UPLOADS_$name", $value);
            }
        }
        add_filter('s3_uploads_s3_client_params', static fn (array $params): array => [
            ...$params,
            ...($store->endpoint === null ? [] : ['endpoint' => $store->endpoint]),
            'use_path_style_endpoint' => $store->isPathStyle,
            'credentials' => ['key' => $keys->keyId, 'secret' => $keys->secret, 'token' => $keys->token],
            'ignore_configured_endpoint_urls' => true,
            'request_checksum_calculation' => 'when_required',
            'response_checksum_validation' => 'when_required',
        ], 0);
        // It knows the usual folder alone.
        add_filter('pre_option_upload_path', static fn (): string => '');
        if (!ProcessContext::isKept()) {
            add_filter('s3_uploads_s3_client_params', self::readOnly(...), PHP_INT_MAX);
        }
    }

    /**
     * A copy of the site must change nothing in the store.
     *
     * @param array<string, mixed> $params
     * @return array<string, mixed>
     */
    private static function readOnly(array $params): array
    {
        $send = $params['http_handler'] ?? \Aws\default_http_handler();
        $refusal = new \GuzzleHttp\Psr7\Response(403, [], '<Error><Code>AccessDenied</Code></Error>');
        $failure = ['exception' => new \RuntimeException('This is a copy of the site.'), 'response' => $refusal];
        $params['http_handler'] = static fn (mixed $request, array $options = []): mixed
            => in_array($request->getMethod(), ['GET', 'HEAD'], true)
                ? $send($request, $options)
                : \GuzzleHttp\Promise\Create::rejectionFor($failure);
        return $params;
    }

    /** It turns itself off in silence. An error here stops the start, before anyone is displaced. */
    private static function expectActive(): void
    {
        if (!str_starts_with(wp_upload_dir(null, false, true)['basedir'], 's3://')) {
            throw new \RuntimeException('S3 Uploads is in the image but not active, as ' . match (true) {
                StoreSettings::publicStore() === null => 'UPLOADS_BUCKET is not set',
                !class_exists('Aws\S3\S3Client') => 'it lacks the AWS SDK: run `composer install` in its folder',
                default => 'S3_UPLOADS_AUTOENABLE or allow_url_fopen is off',
            });
        }
    }
}
