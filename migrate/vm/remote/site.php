<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/** The site that is being moved. Its database password stays in this process. */
class Site
{
    /** The ways to leave a trace that ReadOnlyFiles does not close. */
    const FORBIDDEN = 'exec,system,passthru,shell_exec,popen,proc_open,pcntl_exec,mail,symlink,link,tempnam,tmpfile';
    /** These are common in wp-config.php, and must not stop it, so they are replaced by functions that do nothing. */
    const MUTED = 'error_log,syslog,session_start,ini_set,ini_alter';

    /** @var Database */
    public $database;

    /**
     * @param string $code config.php, with what it needs.
     * @param array $site As printConfig() takes it.
     * @return array What printConfig() found, less the password.
     */
    public function readConfig($code, array $site)
    {
        if (!is_readable($site['config'])) {
            throw unreadable($site['config']);
        }
        $settings = [
            'display_errors=0', 'log_errors=0', 'auto_prepend_file=', 'open_basedir=', 'opcache.enable_cli=0',
            'allow_url_fopen=0', 'short_open_tag=1', 'disable_functions=' . self::FORBIDDEN . ',' . self::MUTED,
        ];
        $command = [PHP_BINARY];
        foreach ($settings as $setting) {
            array_push($command, '-d', $setting);
        }
        array_push($command, '-r', 'eval(stream_get_contents(STDIN));');
        // Before PHP 8 a disabled function stays defined, and only warns.
        $mute = "foreach (explode(',', '" . self::MUTED . "') as \$name) {
            function_exists(\$name) || PHP_MAJOR_VERSION < 8 || eval(\"function \$name() { return false; }\");
        }";
        foreach (self::usersToTry($site) as $become) {
            $call = 'printConfig(' . var_export($site, true) . ');';
            list($output, $failure) = capture($command, [], "$code\n$mute\n$become\n$call");
            $config = preg_match('/\0(\{[^\0]*\})\0/', $output, $match) ? json_decode($match[1], true) : null;
            if ($config && $config['finished'] && !$config['unread']) {
                break;
            }
        }
        if (!$config) {
            throw new Failure("PHP could not run {$site['config']}: $failure.", 'check that the site works.');
        }
        $this->database = new Database($config['constants'], base64_decode($config['password']));
        unset($config['password'], $config['constants']['DB_PASSWORD']);
        return $config;
    }

    /**
     * Code that the web server can edit must not run as root, so root becomes one of the site's own users.
     *
     * @param array{config: string, root: string} $site
     * @return string[] For each user, the code that becomes it.
     */
    private static function usersToTry(array $site)
    {
        if (!function_exists('posix_geteuid') || posix_geteuid() !== 0) {
            return [''];
        }
        $owners = array_map('fileowner', ["{$site['root']}/wp-content/uploads", $site['config'], $site['root']]);
        $attempts = [];
        foreach (array_unique(array_filter($owners)) as $uid) {
            $user = posix_getpwuid($uid) ?: ['name' => 'nobody', 'gid' => $uid];
            $group = filegroup($site['config']) ?: $user['gid'];
            $attempts[] = 'posix_initgroups(' . var_export($user['name'], true) . ", $group);
                posix_setgid({$user['gid']}) && posix_setuid($uid) || exit(1);";
        }
        // What root owns, only root can have edited.
        return fileowner($site['config']) === 0 ? array_merge($attempts, ['']) : $attempts;
    }
}
