<?php

/**
 * Plugin Name: Mayfly's local stack
 * Description: Sends all mail to Mailpit, whatever server a plugin has been given.
 */

declare(strict_types=1);

add_action('phpmailer_init', static function (PHPMailer\PHPMailer\PHPMailer $mailer): void {
    $mailer->isSMTP();
    $mailer->Host = 'mailpit';
    $mailer->Port = 1025;
    $mailer->SMTPAuth = false;
    $mailer->SMTPSecure = '';
}, PHP_INT_MAX);
