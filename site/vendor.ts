// A site keeps the Mayfly that it is built with, however that was installed. A path or a Git address may be gone in six
// months or closed to the site's workflow, and package managers refuse to compile a Git dependency unasked.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { create, WriteEntry } from "tar";
import { packagePath, packageVersion } from "../host/package.ts";

/** This Mayfly as a package, and its place in a site. Lock files hold a digest for each name, so the name has one too. */
export async function copyOfMayfly(): Promise<{ file: string; tarball: Buffer }> {
  // Given paths, tar would keep the hard links that pnpm makes of equal files, and npm unpacks no links.
  const entries = shippedFiles().map((file) => {
    const mode = statSync(packagePath(file)).mode & 0o100 ? 0o755 : 0o644;
    return new WriteEntry({ path: `package/${file}`, mode, mtime: new Date(0) }, readFileSync(packagePath(file)));
  });
  const tarball = await buffer(create({ gzip: true, portable: true }, entries));
  const digest = createHash("sha256").update(tarball).digest("hex").slice(0, 8);
  return { file: `vendor/wp-mayfly-${packageVersion()}-${digest}.tgz`, tarball };
}

/** The file that a dependency names, if it is such a copy. */
export function copyNamedBy(dependency: unknown): string | undefined {
  return /^file:(vendor\/wp-mayfly-[\w.+-]+\.tgz)$/.exec(String(dependency))?.[1];
}

/** As `npm pack` chooses them. */
function shippedFiles(): string[] {
  const { files } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { files: string[] };
  return ["package.json", "LICENSE", "README.md", ...files.filter((file) => !file.startsWith("!"))]
    .flatMap(filesAt)
    .filter((file) => !files.includes(`!${file}`))
    .sort();
}

function filesAt(file: string): string[] {
  if (!statSync(packagePath(file)).isDirectory()) return [file];
  return readdirSync(packagePath(file)).flatMap((name) => filesAt(`${file}/${name}`));
}
