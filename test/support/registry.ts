import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { execa } from "execa";
import { packagePath } from "../../host/package.ts";

export type Registry = Awaited<ReturnType<typeof startRegistry>>;

/** An npm registry on loopback that has what the checkout has installed, and so the locked versions and no others. */
export async function startRegistry() {
  const packages = installedPackages();
  const files = new Map<string, Uint8Array>();
  const listings = new Map<string, Promise<string>>();

  async function list(name: string): Promise<string> {
    const versions: Record<string, unknown> = {};
    for (const { folder, manifest } of packages.filter(({ manifest }) => manifest.name === name)) {
      const tarball = await pack(folder);
      const digest = createHash("sha512").update(tarball).digest();
      const file = `${digest.toString("hex")}.tgz`;
      files.set(file, tarball);
      const dist = { tarball: `${url}/-/${file}`, integrity: `sha512-${digest.toString("base64")}` };
      versions[manifest.version] = { ...manifest, dist };
    }
    return JSON.stringify({ name, versions, "dist-tags": { latest: Object.keys(versions).at(-1) } });
  }

  async function answer(address: string): Promise<Uint8Array | string | undefined> {
    if (address.startsWith("-/")) return files.get(path.basename(address));
    if (!packages.some(({ manifest }) => manifest.name === address)) return undefined;
    if (!listings.has(address)) listings.set(address, list(address));
    return listings.get(address);
  }

  const server = createServer((request, response) => {
    answer(decodeURIComponent(request.url!.slice(1))).then(
      (body) => response.writeHead(body ? 200 : 404).end(body),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  // Closing an idle connection would race with the client's next request.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, stop: () => server.close().closeAllConnections() };
}

function installedPackages(): { folder: string; manifest: { name: string; version: string } }[] {
  const within = (folder: string) =>
    existsSync(folder) ? readdirSync(folder).map((name) => path.join(folder, name)) : [];
  return within(packagePath("node_modules/.pnpm"))
    .flatMap((entry) => (lstatSync(entry).isDirectory() ? within(path.join(entry, "node_modules")) : []))
    .flatMap((folder) => (path.basename(folder).startsWith("@") ? within(folder) : [folder]))
    .filter((folder) => lstatSync(folder).isDirectory() && existsSync(path.join(folder, "package.json")))
    .map((folder) => ({ folder, manifest: JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")) }));
}

/** Without what installing it added. */
async function pack(folder: string): Promise<Uint8Array> {
  const name = path.basename(folder);
  const added = ["--anchored", `--exclude=${name}/node_modules/.bin`];
  const options = { cwd: path.dirname(folder), encoding: "buffer", stripFinalNewline: false, maxBuffer: 1e9 } as const;
  return (await execa("tar", ["--create", "--hard-dereference", ...added, name], options)).stdout;
}
