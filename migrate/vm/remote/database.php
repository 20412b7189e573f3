<?php

// Written for PHP 5.6: see channel.php.

namespace Mayfly\Remote;

/** The site's database, reached as wp-config.php says. */
class Database
{
    /** @var string */
    private $name;
    /** @var string */
    private $user;
    /** @var string */
    private $password;
    /** @var string */
    private $host;
    /** @var int|null */
    private $port;
    /** @var string|null */
    private $socket;
    /** @var string */
    private $charset;
    /** @var string[]|null */
    private $command;

    /**
     * @param array<string, mixed> $constants
     * @param string $password
     */
    public function __construct(array $constants, $password)
    {
        $constants += ['DB_NAME' => '', 'DB_USER' => '', 'DB_HOST' => '', 'DB_CHARSET' => ''];
        $this->name = (string) $constants['DB_NAME'];
        $this->user = (string) $constants['DB_USER'];
        $this->password = $password;
        $this->charset = strtolower((string) $constants['DB_CHARSET']);
        list($this->host, $this->port, $this->socket) = self::address((string) $constants['DB_HOST']);
    }

    /**
     * @param string $value DB_HOST: `host`, `host:3307`, `[::1]:3307`, `localhost:/a.sock` or `host:3307:/a.sock`.
     * @return array{0: string, 1: int|null, 2: string|null}
     */
    public static function address($value)
    {
        $parts = explode(':/', preg_replace('/^p:/', '', trim($value)), 2);
        $hasPort = preg_match('/^(\[.*\]|[^:]*):(\d+)$/', $parts[0], $match);
        $host = trim($hasPort ? $match[1] : $parts[0], '[]') ?: 'localhost';
        if ($host !== 'localhost') {
            return [$host, $hasPort ? (int) $match[2] : null, null];
        }
        // To PHP, localhost always means a socket, whatever the port.
        $default = (string) ini_get('mysqli.default_socket');
        return [$host, null, isset($parts[1]) ? "/$parts[1]" : (file_exists($default) ? $default : null)];
    }

    /**
     * Runs mysqldump. The password goes by its environment, which other users cannot see, unlike its arguments.
     *
     * @param string[] $options
     * @param string[] $tables All, if empty.
     * @param callable $receive
     * @return string|null What it said if it failed, or null.
     */
    public function dump(array $options, array $tables, callable $receive)
    {
        $this->command = $this->command ?: $this->dumpCommand();
        $env = ['MYSQL_PWD' => $this->password, 'MYSQL_TEST_LOGIN_FILE' => '/dev/null', 'LC_ALL' => 'C'];
        return run(array_merge($this->command, $options, ['--', $this->name], $tables), $env, '', $receive);
    }

    /**
     * @param string $table
     * @return string The option that leaves it out of a dump.
     */
    public function without($table)
    {
        return "--ignore-table=$this->name.$table";
    }

    /**
     * A connection that reads cells as the dump has them.
     *
     * @return \mysqli|null Null if this PHP cannot make one.
     */
    public function connect()
    {
        $link = $this->open();
        if ($link) {
            $link->query("SET NAMES {$this->dumpCharset()}, time_zone = '+00:00', sql_mode = ''");
            $link->query('SET sql_quote_show_create = 1, net_write_timeout = 3600');
        }
        return $link;
    }

    /** @return \mysqli|null */
    private function open()
    {
        if (!extension_loaded('mysqli')) {
            return null;
        }
        mysqli_report(MYSQLI_REPORT_OFF);
        $host = strpos($this->host, ':') === false ? $this->host : "[$this->host]";
        return mysqli_connect($host, $this->user, $this->password, $this->name, $this->port, $this->socket) ?: null;
    }

    /**
     * Old sites keep UTF-8 in latin1 columns, and read it back unharmed over a latin1 connection. Converting it would
     * garble it, so the dump takes the bytes that WordPress gets.
     *
     * @return string
     */
    private function dumpCharset()
    {
        $link = $this->open();
        $charset = $this->charset ?: ($link ? $link->character_set_name() : 'utf8');
        if (preg_match('/^(latin\d|cp12\d\d|koi8[ru]|greek|hebrew)$/', $charset)) {
            return $charset;
        }
        return $link && $link->server_version < 50503 ? 'utf8' : 'utf8mb4';
    }

    /** @return string[] */
    private function dumpCommand()
    {
        $program = which(['mariadb-dump', 'mysqldump']);
        if ($program === null) {
            throw new Failure(
                'The old machine has neither mysqldump nor mariadb-dump.',
                'install its MySQL client, or make a backup and use --from archive.'
            );
        }
        // --no-defaults, because a password in ~/.my.cnf would win over the site's.
        $command = [
            $program, '--no-defaults', "--user=$this->user", "--host=$this->host", '--hex-blob', '--complete-insert',
            '--skip-set-charset', "--default-character-set={$this->dumpCharset()}", '--max-allowed-packet=1G',
        ];
        if ($this->port || $this->socket) {
            $command[] = $this->port ? "--port=$this->port" : "--socket=$this->socket";
        }
        // Without these, some versions need privileges or TLS that WordPress does without. Others refuse them.
        list($help) = capture([$program, '--no-defaults', '--help']);
        $optional = [
            '--no-tablespaces' => '--no-tablespaces',
            '--column-statistics' => '--column-statistics=0',
            '--set-gtid-purged' => '--set-gtid-purged=OFF',
            '--ssl-verify-server-cert' => '--skip-ssl-verify-server-cert',
        ];
        foreach ($optional as $name => $option) {
            if (strpos($help, $name) !== false) {
                $command[] = $option;
            }
        }
        return $command;
    }
}
