<?php

declare(strict_types=1);

namespace Mayfly\Mail;

use Mayfly\Logging\Log;
use Mayfly\Settings\SenderSettings;
use Mayfly\Settings\SmtpSettings;
use PHPMailer\PHPMailer\PHPMailer;

/** Sends WordPress's mail by SMTP_URL. It goes first in each hook, so a mail plugin has the last word. */
final class Mail
{
    /** By default a silent server holds a worker for five minutes. */
    private const TIMEOUT_SECONDS = 15;

    /** On `phpmailer_init`. */
    private const OWN_HOOKS = 2;

    public static function register(): void
    {
        // PHPMailer refuses WordPress's default sender on a host with no dot in its name.
        add_filter('wp_mail_from', static fn (mixed $from): mixed => $from === self::defaultSender()
            ? SenderSettings::fromEnv()?->address ?? (is_email($from) ? $from : "$from.localdomain")
            : $from, PHP_INT_MIN);
        add_action('phpmailer_init', self::prepare(...), PHP_INT_MIN);
        // A mail plugin that is left at its defaults chooses the machine's own mail server, and there is none.
        add_action('phpmailer_init', static function (PHPMailer $mailer): void {
            if (in_array($mailer->Mailer, ['mail', 'sendmail'], true)) {
                self::useSmtpServer($mailer);
            }
        }, PHP_INT_MAX);
        add_action('wp_mail_failed', static function (\WP_Error $error): void {
            $advice = self::hasRoute() ? '' : ' Set SMTP_URL: the container has no mail server of its own.';
            Log::warn('A mail was not sent: ' . rtrim($error->get_error_message(), ". \r\n") . ".$advice");
        });
    }

    /** Whether SMTP_URL is set, or some plugin seems to send the mail. */
    public static function hasRoute(): bool
    {
        $replacer = (string) (new \ReflectionFunction('wp_mail'))->getFileName();
        return SmtpSettings::isSet()
            || has_filter('pre_wp_mail')
            || count($GLOBALS['wp_filter']['phpmailer_init']->callbacks ?? []) > self::OWN_HOOKS
            || !str_starts_with($replacer, ABSPATH . WPINC);
    }

    /** Points the mailer at SMTP_URL, if that is set. */
    public static function useSmtpServer(PHPMailer $mailer): void
    {
        $server = SmtpSettings::fromEnv();
        if ($server === null) {
            return;
        }
        $mailer->isSMTP();
        [$mailer->Host, $mailer->Port] = [$server->host, $server->port];
        $mailer->SMTPAuth = $server->user !== '';
        [$mailer->Username, $mailer->Password] = [$server->user, $server->password];
        $mailer->SMTPSecure = ['implicit' => 'ssl', 'required' => 'tls'][$server->tls] ?? '';
        $mailer->SMTPAutoTLS = $server->tls !== 'off';
        $unverified = ['ssl' => ['verify_peer' => false, 'verify_peer_name' => false]];
        $mailer->SMTPOptions = $server->verifies ? [] : $unverified;
        $mailer->Timeout = $mailer->getSMTPInstance()->Timelimit = self::TIMEOUT_SECONDS;
    }

    private static function prepare(PHPMailer $mailer): void
    {
        self::useSmtpServer($mailer);
        $sender = SenderSettings::fromEnv();
        if ($sender === null) {
            return;
        }
        // Forms send in their visitor's name, which mail servers refuse or take for forgery.
        if (strcasecmp($mailer->From, $sender->address) !== 0 && !$mailer->getReplyToAddresses()) {
            $mailer->addReplyTo($mailer->From, $mailer->FromName === 'WordPress' ? '' : $mailer->FromName);
        }
        $mailer->From = $mailer->Sender = $sender->address;
        $mailer->FromName = $mailer->FromName === 'WordPress' ? $sender->name ?? 'WordPress' : $mailer->FromName;
    }

    private static function defaultSender(): string
    {
        return 'wordpress@' . preg_replace('/^www\./', '', (string) wp_parse_url(network_home_url(), PHP_URL_HOST));
    }
}
