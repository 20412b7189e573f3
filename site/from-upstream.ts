import { existsSync } from "node:fs";
import { chmod } from "node:fs/promises";
import path from "node:path";
import { z } from "zod";
import { digestOf } from "../host/digest.ts";
import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { type Catalog, type Artifact, type PackageKind, type Pin, testedVersions } from "./catalog.ts";
import { checksumMismatch, theLock, thePublisher } from "./checksum.ts";
import { type CodeArchive, openArchive, withCode } from "./code-archive.ts";
import { type Download, download, downloadText, fetchJson, pinnedFile, pinnedFolder } from "./download.ts";
import { versionOf } from "./headers.ts";
import { codeNeverChanged } from "./plugin-checksums.ts";
import { versionPattern } from "./versions.ts";

export const api = "https://api.wordpress.org";
const downloads = "https://downloads.wordpress.org";

/** The `upstream` source: wordpress.org and GitHub's releases. */
export function upstreamCatalog(report: Report): Catalog {
  const justPublished = new Set<string>();
  return {
    sources: "upstream",
    newest: (kind, slug) => (kind === "core" ? newestWordPress(report) : newestPackage(kind, slug, report)),
    wordpress(version) {
      const missing = new UserError(
        `wordpress.org has no WordPress ${version}.`,
        "choose one from https://wordpress.org/download/releases/.",
      );
      const zip = { url: `${downloads}/release/wordpress-${version}.zip`, report, missing };
      return {
        pin: () => download(zip, checkedBy(zip, "md5")),
        open: async ({ sha256 }) => path.join(await pinnedFolder(zip, sha256), "wordpress"),
      };
    },
    package: (kind, slug, version) => themeOrPlugin(kind, slug, version, report),
    translation(kind, slug, version, locale) {
      // wordpress.org replaces a translation whenever it is improved. It has no code to change.
      const archiveOf = ({ from }: Pin): CodeArchive => ({ url: from, report, isSameCode: ({ size }) => size === 0 });
      return {
        async pin() {
          const query = new URLSearchParams({ version, ...(kind !== "core" && { slug }) }).toString();
          const url = `${api}/translations/${kind === "core" ? kind : `${kind}s`}/1.0/?${query}`;
          const list = z.object({ translations: z.array(z.object({ language: z.string(), package: z.url() })) });
          const found = (await fetchJson({ url, report }, list)).translations.find(
            ({ language }) => language === locale,
          );
          return found ? download({ url: https(found.package), report }) : null;
        },
        complete: (pin) => withCode(archiveOf(pin), pin),
        open: (pin) => openArchive(archiveOf(pin), pin),
      };
    },
    litestream: (os, architecture) =>
      litestream(`${os}-${architecture === "amd64" ? "x86_64" : "arm64"}`, justPublished, report),
    wpCli() {
      const url = `https://github.com/wp-cli/wp-cli/releases/download/v${testedVersions.wpCli}/wp-cli-${testedVersions.wpCli}.phar`;
      const phar = { url, report };
      return { pin: () => download(phar, checkedBy(phar, "sha512")), open: ({ sha256 }) => pinnedFile(phar, sha256) };
    },
  };
}

function themeOrPlugin(kind: PackageKind, slug: string, version: string, report: Report): Artifact {
  const missing = new UserError(
    `wordpress.org has no version ${version} of a ${kind} named ${slug}.`,
    `check both at https://wordpress.org/${kind}s/${slug}/.`,
  );
  const zip = { url: `${downloads}/${kind}/${slug}.${version}.zip`, report, missing };
  const archiveOf = ({ from }: Pin): CodeArchive => ({
    ...zip,
    url: from,
    async isSameCode(files) {
      if (kind !== "plugin" || !(await codeNeverChanged(slug, version, files, report))) return false;
      report.warn(
        `mayfly.lock has only the bytes of an earlier zip of ${slug} ${version}. wordpress.org's checksums show ` +
          "that none of its code was changed or removed since, but would not show a file that was added.",
      );
      return true;
    },
    explain(folder) {
      const found = existsSync(path.join(folder, slug)) && versionOf(kind, path.join(folder, slug));
      if (from === zip.url || !found || found === version) return undefined;
      return new UserError(
        `${slug} is released from its trunk, so wordpress.org has replaced its version ${version} with ${found}.`,
        `run mayfly update ${slug}. To stay at ${version}, put a copy of it in the repository and list that.`,
      );
    },
  });
  return {
    pin: () => pinPackage(kind, slug, version, zip),
    complete: (pin) => withCode(archiveOf(pin), pin),
    open: async (pin) => path.join(await openArchive(archiveOf(pin), pin), slug),
  };
}

/** Checks a download against the digest that its publisher puts beside it. */
function checkedBy({ url, report }: Download, algorithm: "md5" | "sha512") {
  return async (file: string): Promise<void> => {
    const [expected = ""] = (await downloadText({ url: `${url}.${algorithm}`, report })).trim().split(/\s/);
    const actual = await digestOf(file, algorithm);
    if (actual !== expected.toLowerCase()) throw checksumMismatch(url, expected.slice(0, 128), actual, thePublisher);
  };
}

/** A plugin that is released from its trunk has no zip with the version in its name, so the API is asked too. */
async function pinPackage(kind: PackageKind, slug: string, version: string, zip: Download) {
  try {
    return await download(zip);
  } catch (error) {
    if (error !== zip.missing) throw error;
    const current = await packageInfo(kind, slug, zip.report);
    if (current.version !== version) throw error;
    return download({ ...zip, url: https(current.download_link) });
  }
}

function litestream(platform: string, justPublished: Set<string>, report: Report): Artifact {
  const release = `https://github.com/benbjohnson/litestream/releases/download/v${testedVersions.litestream}`;
  const name = `litestream-${testedVersions.litestream}-${platform}.tar.gz`;
  const url = `${release}/${name}`;
  return {
    // The list of checksums pins an architecture without downloading it.
    async pin() {
      const lines = (await downloadText({ url: `${release}/checksums.txt`, report })).split("\n");
      const [sha256] = lines.map((line) => line.trim().split(/\s+/)).find(([, file]) => file === name) ?? [];
      if (sha256 === undefined || !/^[0-9a-f]{64}$/.test(sha256)) {
        throw new UserError(`${release}/checksums.txt does not list ${name}.`, "build with --sources packages.");
      }
      justPublished.add(sha256);
      return { from: url, sha256 };
    },
    async open({ sha256 }) {
      const checksumSource = justPublished.has(sha256) ? thePublisher : theLock;
      const program = path.join(await pinnedFolder({ url, report, checksumSource }, sha256), "litestream");
      await chmod(program, 0o755);
      return program;
    },
  };
}

const version = z.string().regex(versionPattern);

async function newestWordPress(report: Report): Promise<string> {
  const offers = z.object({ offers: z.tuple([z.object({ current: version })], z.unknown()) });
  return (await fetchJson({ url: `${api}/core/version-check/1.7/?locale=en_US`, report }, offers)).offers[0].current;
}

async function newestPackage(kind: PackageKind, slug: string, report: Report): Promise<string> {
  return (await packageInfo(kind, slug, report)).version;
}

export function infoUrl(kind: PackageKind, slug: string): string {
  const query = new URLSearchParams({ action: `${kind}_information`, "request[slug]": slug }).toString();
  return `${api}/${kind}s/info/1.2/?${query}`;
}

function packageInfo(kind: PackageKind, slug: string, report: Report) {
  const missing = new UserError(
    `wordpress.org has no ${kind} named ${slug}, or has closed it.`,
    `check the name against the ${kind}'s address there. For a folder in the repository, write ./${slug}.`,
  );
  const info = z.object({ version, download_link: z.url() });
  return fetchJson({ url: infoUrl(kind, slug), report, missing }, info);
}

/** The API still gives some links as http. */
function https(url: string): string {
  return url.replace(/^http:/, "https:");
}
