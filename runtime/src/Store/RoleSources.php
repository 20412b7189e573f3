<?php

declare(strict_types=1);

namespace Mayfly\Store;

use Mayfly\Settings\RoleSettings;
use Mayfly\Settings\StoreSettings;
use Mayfly\Support\Deadline;
use Mayfly\Support\Failure;
use Mayfly\Support\Http;
use Mayfly\Support\Json;
use Mayfly\Support\Localhost;

/** Where platforms hand out a role's keys, by the variables and in the order of the AWS SDKs. */
final class RoleSources
{
    /** The agents of ECS and EKS, which alone may be asked without TLS from another address than this machine's. */
    private const AGENTS = ['169.254.170.2', '169.254.170.23', '[fd00:ec2::23]'];

    private const REQUEST_SECONDS = 4;

    /** For keys that come with no expiry. */
    private const ASSUMED_LIFE_SECONDS = 900;

    private function __construct(private readonly StoreSettings $store, private readonly RoleSettings $role)
    {
    }

    /** @return array{keyId: string, secret: string, token: string|null, expires: int} */
    public static function fetch(StoreSettings $store): array
    {
        $sources = new self($store, RoleSettings::fromEnv());
        $keys = $sources->webIdentity() ?? $sources->container() ?? $sources->instance();
        if (!is_string($keys['AccessKeyId'] ?? null) || !is_string($keys['SecretAccessKey'] ?? null)) {
            throw $sources->failure('the platform\'s response holds no keys');
        }
        return [
            'keyId' => $keys['AccessKeyId'],
            'secret' => $keys['SecretAccessKey'],
            'token' => $keys['SessionToken'] ?? $keys['Token'] ?? null,
            'expires' => strtotime((string) ($keys['Expiration'] ?? '')) ?: time() + self::ASSUMED_LIFE_SECONDS,
        ];
    }

    /** @return array<string, mixed>|null */
    private function webIdentity(): ?array
    {
        if ($this->role->webIdentityTokenFile === null) {
            return null;
        }
        $url = $this->role->stsEndpoint ?? "https://sts.{$this->store->region}.amazonaws.com";
        $reply = $this->ask('POST', $url, [], [CURLOPT_POSTFIELDS => http_build_query([
            'Action' => 'AssumeRoleWithWebIdentity',
            'Version' => '2011-06-15',
            'RoleArn' => $this->role->roleArn,
            'RoleSessionName' => $this->role->sessionName,
            'WebIdentityToken' => $this->readToken($this->role->webIdentityTokenFile, 'AWS_WEB_IDENTITY_TOKEN_FILE'),
        ], '', '&')]);
        return (array) (@simplexml_load_string($reply)->AssumeRoleWithWebIdentityResult->Credentials ?? []);
    }

    /** @return array<string, mixed>|null */
    private function container(): ?array
    {
        $path = $this->role->containerPath;
        $url = $path ? 'http://' . self::AGENTS[0] . $path : $this->role->containerUrl;
        if (!$url) {
            return null;
        }
        $host = (string) parse_url($url, PHP_URL_HOST);
        if (!str_starts_with($url, 'https:') && !Localhost::is($host) && !in_array($host, self::AGENTS, true)) {
            throw $this->failure("AWS_CONTAINER_CREDENTIALS_FULL_URI names $host without https");
        }
        $token = $this->readToken($this->role->containerTokenFile, 'AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE')
            ?? $this->role->containerToken;
        $headers = $token ? ["Authorization: $token"] : [];
        return Json::decode($this->ask('GET', $url, $headers, [CURLOPT_PROXY => ''])) ?? [];
    }

    /** @return array<string, mixed> */
    private function instance(): array
    {
        if ($this->role->isMetadataDisabled) {
            throw $this->failure('the platform names none, and AWS_EC2_METADATA_DISABLED is set');
        }
        $default = $this->role->isMetadataIpv6 ? 'http://[fd00:ec2::254]' : 'http://169.254.169.254';
        $base = rtrim($this->role->metadataEndpoint ?? $default, '/') . '/latest';
        $direct = [CURLOPT_PROXY => ''];
        $token = $this->ask('PUT', "$base/api/token", ['X-aws-ec2-metadata-token-ttl-seconds: 60'], $direct);
        [$roles, $headers] = ["$base/meta-data/iam/security-credentials/", ["X-aws-ec2-metadata-token: $token"]];
        $role = strtok($this->ask('GET', $roles, $headers, $direct), "\r\n");
        return Json::decode($this->ask('GET', $roles . $role, $headers, $direct)) ?? [];
    }

    /**
     * @param list<string> $headers
     * @param array<int, mixed> $options
     */
    private function ask(string $method, string $url, array $headers, array $options): string
    {
        $curl = curl_init($url);
        $options += [CURLOPT_CUSTOMREQUEST => $method, CURLOPT_HTTPHEADER => $headers];
        curl_setopt_array($curl, $options + Http::options(Deadline::in(self::REQUEST_SECONDS)));
        $reply = (string) curl_exec($curl);
        $status = curl_getinfo($curl, CURLINFO_RESPONSE_CODE);
        $code = preg_match('~<Code>(\w+)~', $reply, $match) ? " $match[1]" : '';
        $outcome = curl_errno($curl) ? 'did not respond' : "returned $status$code";
        return $status === 200 && !curl_errno($curl)
            ? $reply
            : throw $this->failure(parse_url($url, PHP_URL_HOST) . " $outcome");
    }

    /** Platforms replace these files, so they are read each time. */
    private function readToken(?string $file, string $variable): ?string
    {
        return $file ? trim(@file_get_contents($file) ?: throw $this->failure("$variable cannot be read")) : null;
    }

    private function failure(string $why): Failure
    {
        $name = $this->store->name;
        return new Failure(
            "{$name}_USE_ROLE is set, but the role's keys could not be fetched: $why.",
            "give the container a role (on EC2, with a metadata hop limit of 2), or set {$name}_ACCESS_KEY_ID and "
                . "{$name}_SECRET_ACCESS_KEY.",
        );
    }
}
