import { existsSync } from "node:fs";
import { chmod, mkdir, readFile } from "node:fs/promises";
import path from "node:path";
import { UserError } from "../host/errors.ts";
import { writeWhole } from "../host/files.ts";
import type { Files } from "./deployment.ts";
import type { Kind, Manifest } from "./manifest.ts";
import { tidySecrets, unusedSecrets } from "./unused-secrets.ts";

export interface OutputOptions {
  withSecrets?: boolean;
  force?: boolean;
  dryRun?: boolean;
}

export interface Written {
  out: string;
  dryRun: boolean;
  /** Relative to `out`, as are the others. */
  files: string[];
  /** The files of secrets that the manifest reads, and that are not there yet. */
  missing: string[];
  /** The files of secrets that nothing reads any more: those that --force removed, and those that are still there. */
  removed: string[];
  unused: string[];
}

/** Writes a manifest's files into a folder, or none of them. */
export async function writeManifest(manifest: Manifest, out: string, options: OutputOptions): Promise<Written> {
  const secrets = secretsOf(manifest);
  const copied = options.withSecrets ? secrets.map(([file, read]) => [file, `${read()}\n`] as const) : [];
  const files: Files = { ...manifest.files, ...Object.fromEntries(copied) };
  const changed: string[] = [];
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(out, name);
    if (existsSync(file) && (await readFile(file, "utf8")) !== text) changed.push(file);
  }
  if (changed.length > 0 && !options.force && !options.dryRun) {
    throw new UserError(`This would change ${changed.join(", ")}. Nothing was written.`, "add --force to replace.");
  }
  const leftovers = await unusedSecrets(manifest, out);
  const removed = leftovers.filter(({ isOurs }) => isOurs && options.force).map(({ file }) => file);
  const unused = leftovers.map(({ file }) => file).filter((file) => !removed.includes(file));
  if (!options.dryRun) {
    if (copied.length > 0) await makeSecretsFolder(out, manifest);
    for (const [name, text] of Object.entries(files)) {
      await writeWhole(path.join(out, name), text);
      await chmod(path.join(out, name), 0o644);
    }
    await tidySecrets(
      out,
      removed,
      copied.map(([file]) => file),
    );
  }
  const missing = secrets.map(([file]) => file).filter((file) => !(file in files) && !existsSync(path.join(out, file)));
  return { out, dryRun: options.dryRun ?? false, files: Object.keys(files), missing, removed, unused };
}

/** For standard output. Several units are told apart by comments; YAML's documents need none. */
export function joinFiles(kind: Kind, { files }: Manifest): string {
  return Object.entries(files)
    .map(([name, text]) => (kind === "quadlet" ? `# ==> ${name}\n${text}\n` : text))
    .join("");
}

export function secretsOf({ sites }: Manifest): [file: string, read: () => string][] {
  return sites.flatMap((site) =>
    Object.entries(site.secrets).map(([name, read]): [string, () => string] => [`secrets/${site.name}/${name}`, read]),
  );
}

export function writtenLines(kind: Kind, manifest: Manifest, written: Written): string[] {
  const { out, dryRun, missing, removed, unused } = written;
  const names = manifest.sites.map(({ name }) => name);
  const createSecret = (name: string): string =>
    `kubectl create secret generic ${name} --from-file=secrets/${name} --dry-run=client -o yaml | kubectl apply -f -`;
  const withSecrets = manifest.sites.filter(({ secrets }) => Object.keys(secrets).length > 0);
  const steps = {
    compose: ["docker compose up --detach"],
    quadlet: [
      "cp -a . /etc/containers/systemd/",
      "systemctl daemon-reload",
      `systemctl restart caddy ${names.join(" ")}`,
    ],
    kubernetes: [...withSecrets.map(({ name }) => createSecret(name)), "kubectl apply -f ."],
  };
  return [
    `${dryRun ? "Would write" : "Wrote"} ${Object.keys(manifest.files).join(", ")} in ${out}.`,
    ...listed(`${dryRun ? "Would remove" : "Removed"} the secrets that nothing reads any more:`, removed),
    ...listed("Nothing reads these. --force removes only those that it wrote, and that are unchanged:", unused),
    ...missingLines(missing),
    "To start the site, run this in that folder:",
    ...steps[kind].map((step) => `  ${step}`),
  ];
}

export function missingLines(missing: string[]): string[] {
  return listed("The manifest needs a file for each secret, which --out with --with-secrets writes:", missing);
}

function listed(heading: string, files: string[]): string[] {
  return files.length === 0 ? [] : [heading, ...files.map((file) => `  ${file}`)];
}

/** A mounted file keeps its mode, and the container's user is not its owner. So the folder above keeps others out. */
async function makeSecretsFolder(out: string, { sites }: Manifest): Promise<void> {
  const folder = path.join(out, "secrets");
  await mkdir(folder, { recursive: true });
  await chmod(folder, 0o700);
  await writeWhole(path.join(folder, ".gitignore"), "*\n");
  for (const { name } of sites) {
    await mkdir(path.join(folder, name), { recursive: true });
    await chmod(path.join(folder, name), 0o755);
  }
}
