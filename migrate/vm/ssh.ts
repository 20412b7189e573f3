import { homedir } from "node:os";
import path from "node:path";
import { split } from "shlex";
import { messageOf, UserError } from "../../host/errors.ts";

export interface Login {
  /** As ssh takes it: `me@example.org`, or a name from ~/.ssh/config. */
  host: string;
  /** A command line to use in place of `ssh`. */
  ssh?: string;
  sudo?: boolean;
}

/** What the other side prints, each on a line of its own, so that a banner cannot be mistaken for it. */
export const signals = { ready: "mayfly:ready", password: "mayfly:password", noPhp: "mayfly:no-php" };

/** The remote command is the one word `sh`, which means the same to csh and fish. The rest goes by its input. */
export function sshCommand({ host, ssh = "ssh" }: Login): [string, ...string[]] {
  if (!/^[^-\s\p{Cc}][^\s\p{Cc}]*$/u.test(host)) {
    throw new UserError(`"${host}" is not a host.`, "--host me@example.org, with any options in --ssh 'ssh -p 2222'.");
  }
  if (/^[^:/]+:(\d+$|[/~])/.test(host)) {
    throw new UserError(
      `"${host}" has more than a host.`,
      "give a port as --ssh 'ssh -p 2222', and a folder as --path.",
    );
  }
  const [program, ...options] = words(ssh);
  if (program === undefined) throw new UserError("--ssh is empty.", "leave it out, or give --ssh 'ssh -p 2222'.");
  // A terminal would mangle the bytes, and without keep-alives a dead connection is waited on for ever.
  const ours = ["-T", "-o", "RemoteCommand=none", "-o", "ServerAliveInterval=15"];
  return [program, ...options, ...(path.basename(program) === "ssh" ? ours : []), host, "sh"];
}

function words(command: string): string[] {
  try {
    // No shell sees this command, so nothing else would expand a ~.
    return split(command).map((word) => word.replace(/^~(?=\/)/, () => homedir()));
  } catch (error) {
    throw new UserError(`--ssh cannot be split into words (${messageOf(error)}).`, "close its quotes.");
  }
}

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
