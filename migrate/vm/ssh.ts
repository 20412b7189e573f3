import type { SshLogin } from "../../host/ssh.ts";

export interface Login extends SshLogin {
  sudo?: boolean;
}

/** What the other side prints, each on a line of its own, so that a banner cannot be mistaken for it. */
export const signals = { ready: "mayfly:ready", password: "mayfly:password", noPhp: "mayfly:no-php" };

/** Stacks that keep PHP and MySQL's tools off the PATH of a command run over ssh. */
const toolFolders = [
  ...["php", "mariadb", "mysql"].map((tool) => `/opt/bitnami/${tool}/bin`),
  ...["/opt/lampp/bin", "/usr/local/bin", "/usr/local/mysql/bin"],
];

/** The machine's php.ini is for its web server: it may log to a file, load a firewall or forbid processes. */
const phpSettings = [
  ...["display_errors=stderr", "error_reporting=85", "log_errors=0", "memory_limit=-1", "opcache.enable_cli=0"],
  ...["auto_prepend_file=", "disable_functions=", "open_basedir=", "output_buffering=0", "default_socket_timeout=-1"],
];

/** Starts PHP, which then reads its program. It is one line, since a shell may read beyond the line that it runs. */
export function startScript({ sudo }: Login): string {
  const load = `fwrite(STDOUT, "\\n${signals.ready}\\n"); eval(base64_decode(fgets(STDIN)));`;
  const become = sudo ? `sudo -S -p '${signals.password}' env "PATH=$PATH" ` : "";
  const steps = [
    `PATH="$PATH:${toolFolders.join(":")}"; export PATH`,
    'for p in php-cli php /usr/bin/php[0-9]* /opt/plesk/php/*/bin/php; do php=$(command -v "$p") && break; done',
    `[ -n "$php" ] || { echo ${signals.noPhp} >&2; exit 1; }`,
    `exec ${become}"$php" ${phpSettings.map((setting) => `-d ${setting}`).join(" ")} -r '${load}'`,
  ];
  return `${steps.join("; ")}\n`;
}
