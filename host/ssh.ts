import { homedir } from "node:os";
import path from "node:path";
import { split } from "shlex";
import { messageOf, UserError } from "./errors.ts";

export interface SshLogin {
  /** As ssh takes it: `me@example.org`, or a name from ~/.ssh/config. */
  host: string;
  /** A command line to use in place of `ssh`. */
  ssh?: string;
}

/** All of the command line but the remote command. `first` are options for ssh itself that win over the user's. */
export function sshCommand({ host, ssh = "ssh" }: SshLogin, first: readonly string[] = []): [string, ...string[]] {
  if (!/^[^-\s\p{Cc}][^\s\p{Cc}]*$/u.test(host)) {
    throw new UserError(`"${host}" is not a host.`, "--host me@example.org, with any options in --ssh 'ssh -p 2222'.");
  }
  if (/^[^:/]+:\d+$/.test(host))
    throw new UserError(`"${host}" has more than a host.`, "give a port as --ssh 'ssh -p 2222'.");
  if (/^[^:/]+:[/~]/.test(host))
    throw new UserError(`"${host}" has more than a host.`, "leave out the folder. migrate takes one as --path.");
  const [program, ...options] = words(ssh);
  if (program === undefined) throw new UserError("--ssh is empty.", "leave it out, or give --ssh 'ssh -p 2222'.");
  if (path.basename(program) !== "ssh") return [program, ...options, host];
  // A terminal would mangle the bytes, and without keep-alives a dead connection is waited on for ever.
  return [program, ...first, ...options, "-T", "-o", "RemoteCommand=none", "-o", "ServerAliveInterval=15", host];
}

/** Whether the command is OpenSSH's own, and so takes its options. */
export function isOpenSsh(login: SshLogin): boolean {
  return path.basename(sshCommand(login)[0]) === "ssh";
}

/** `SendEnv *` in the user's ssh settings must not hand the buckets' keys to the other machine. */
export function sshEnv(): NodeJS.ProcessEnv {
  const isKept = ([name]: [string, unknown]): boolean => !/^(LITESTREAM|UPLOADS|MAYFLY)_/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(isKept));
}

export function sshIsMissing(program: string): UserError {
  return new UserError(`${program} is not installed.`, "install it, or check --ssh.");
}

export function unreachable({ host, ssh = "ssh" }: SshLogin, said: string): UserError {
  return new UserError(
    `${host} could not be reached. ${said}`.trim(),
    `see that \`${ssh} ${host}\` gives you a shell. A port or key goes in --ssh 'ssh -p 2222 -i ~/.ssh/key'.`,
  );
}

function words(command: string): string[] {
  try {
    // No shell sees this command, so nothing else would expand a ~.
    return split(command).map((word) => word.replace(/^~(?=\/)/, () => homedir()));
  } catch (error) {
    throw new UserError(`--ssh cannot be split into words (${messageOf(error)}).`, "close its quotes.");
  }
}
