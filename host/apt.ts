import { execa } from "execa";
import { UserError } from "./errors.ts";
import { onPath, runOrExplain } from "./programs.ts";
import type { Report } from "./report.ts";

const isRoot = process.getuid?.() === 0;

/** Jobs that run side by side take turns at apt, and at sudo's prompt. */
let lastTurn: Promise<unknown> = Promise.resolve();

/** Installs those of the Debian packages that this machine lacks, saying so first. */
export function aptInstall(packages: readonly string[], report: Report): Promise<void> {
  const turn = lastTurn.then(() => installMissing(packages, report));
  lastTurn = turn.catch(() => {});
  return turn;
}

async function installMissing(packages: readonly string[], report: Report): Promise<void> {
  const missing = await notInstalled(packages);
  if (missing.length === 0) return;
  if (!onPath("apt-get")) {
    throw new UserError(
      `This machine has no apt to install ${missing.join(", ")} with.`,
      "install the equivalent with this machine's package manager, and run the command again.",
    );
  }
  const install = async (): Promise<void> => {
    // One unreachable source fails the update, though the others may have all that is needed.
    await aptGet(["update"]).catch(() => report.warn("apt could not refresh all of its package lists."));
    await aptGet(["install", "--yes", "--no-install-recommends", ...missing]);
  };
  await report.step(`Install ${missing.join(", ")} with apt`, install, { asks: !isRoot });
}

async function notInstalled(packages: readonly string[]): Promise<string[]> {
  if (packages.length === 0) return [];
  const format = "--showformat=${Package} ${db:Status-Status}\\n";
  const { stdout } = await execa("dpkg-query", ["--show", format, ...packages], { reject: false, lines: true });
  return packages.filter((name) => !stdout?.includes(`${name} installed`));
}

function aptGet(args: string[]): Promise<string> {
  const command = ["DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=300", ...args];
  return runOrExplain(isRoot ? ["env", ...command] : ["sudo", "env", ...command], {
    failure: `apt-get ${args.join(" ")} failed`,
    advice: "run that as root yourself, then this command again.",
  });
}
