// The Nodes and package managers that Mayfly's package is tested with, so that the test itself fetches nothing.
import { mkdir, symlink } from "node:fs/promises";
import path from "node:path";
import { unpackArchive } from "../../host/archive.ts";
import { cached } from "../../host/cache.ts";
import { npmTarball, type Package } from "../../host/package-clients.ts";
import type { Report } from "../../host/report.ts";

/** The oldest Node that Mayfly allows, and the long-term release. Neither package manager runs install scripts unasked. */
export const toolchains = {
  oldest: { node: "20.19.0", client: { name: "pnpm", version: "10.34.10", bin: "bin/pnpm.cjs" } },
  current: { node: "24.24.0", client: { name: "npm", version: "12.2.3", bin: "bin/npm-cli.js" } },
} as const;

export type Toolchain = (typeof toolchains)[keyof typeof toolchains];

const platform = `${process.platform}-${process.arch}`;

/** Its folders for the PATH. */
export async function toolsOf(toolchain: Toolchain, report: Report): Promise<string[]> {
  const node = await unpacked({ name: `node-${platform}`, version: toolchain.node }, report);
  const { name, version, bin } = toolchain.client;
  const client = await unpacked(toolchain.client, report);
  const link = await cached(`toolchains/${name}-${version}-bin`, async (draft) => {
    await mkdir(draft);
    await symlink(path.join("..", path.basename(client), bin), path.join(draft, name));
  });
  return [link, path.join(node, "bin")];
}

function unpacked(spec: Package, report: Report): Promise<string> {
  const select = (entry: string): string => entry.split("/").slice(1).join("/");
  return cached(`toolchains/${spec.name}-${spec.version}`, async (draft) =>
    unpackArchive(await npmTarball(spec, report), draft, { select }),
  );
}
