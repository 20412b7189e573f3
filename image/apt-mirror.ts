import { execa } from "execa";

/** Each is undefined where this machine has none, as on Ubuntu. */
export interface Mirror {
  debian?: string;
  security?: string;
}

/** The Debian mirror that this machine's apt uses, and the settings that apt needs in order to reach it. */
export async function hostApt(): Promise<{ mirror: Mirror; settings: string[] }> {
  const format = "$(RELEASE) $(COMPONENT) $(REPO_URI)";
  const [targets, dump] = await Promise.all([
    execa("apt-get", ["indextargets", "--no-release-info", "--format", format], { lines: true }),
    execa("apt-config", ["dump", "Acquire"], { lines: true }),
  ]);
  return {
    mirror: mirrorAmong(targets.stdout),
    settings: dump.stdout.filter((line) =>
      /^Acquire::(Check-Valid-Until|Check-Date|https?::(Proxy|CaInfo))\S* "[^"]/i.test(line),
    ),
  };
}

/** Takes lines of `RELEASE COMPONENT URI`. Vendors name releases after Debian's too, so `-updates` is the surer sign. */
export function mirrorAmong(targets: readonly string[]): Mirror {
  const find = (suffix: string): string | undefined => {
    const releases = `bullseye|bookworm|trixie|forky${suffix && "|(?:old)*stable"}`;
    const pattern = new RegExp(`^(?:${releases})${suffix} main (.+?)/?$`);
    return targets.map((line) => pattern.exec(line)?.[1]).find(Boolean);
  };
  return {
    debian: find("-updates") ?? find(""),
    security: find("-security"),
  };
}

/** With no lines, mmdebstrap uses Debian's own servers. */
export function sourcesList(suite: string, { debian, security }: Mirror): string[] {
  if (debian === undefined) return [];
  const lines = [`deb ${debian} ${suite} main`, `deb ${debian} ${suite}-updates main`];
  return security === undefined ? lines : [...lines, `deb ${security} ${suite}-security main`];
}
