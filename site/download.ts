import { createWriteStream, existsSync } from "node:fs";
import { mkdir, rename } from "node:fs/promises";
import path from "node:path";
import { unescape } from "node:querystring";
import { pipeline } from "node:stream/promises";
import prettyBytes from "pretty-bytes";
import type { z } from "zod";
import { unpackArchive } from "../host/archive.ts";
import { cached, cachePath } from "../host/cache.ts";
import { temporaryFolder } from "../host/cleanup.ts";
import { digestOf } from "../host/digest.ts";
import { codeOf, UserError } from "../host/errors.ts";
import { whyFetchFailed } from "../host/fetch.ts";
import { packageVersion } from "../host/package.ts";
import type { Report } from "../host/report.ts";
import type { Pin } from "./catalog.ts";
import { checksumMismatch, theLock, type ChecksumSource } from "./checksum.ts";

const maxBytes = 1e9;

export interface Download {
  url: string;
  report: Report;
  /** The error for a 404, where more can be said than that. */
  missing?: UserError;
  /** A 404 is an answer like any other: wordpress.org says in one why a plugin was closed. */
  reads404?: boolean;
  /** How long the server may be silent; by default, a minute. */
  timeoutMs?: number;
  /** Who gave the digest that it must have; by default, the lock. */
  checksumSource?: ChecksumSource;
}

/** Downloads a file into the cache, where it goes by its SHA-256. `check` may refuse it first. */
export async function download(what: Download, check?: (file: string) => Promise<void>): Promise<Pin> {
  await mkdir(cachePath("downloads"), { recursive: true });
  using folder = temporaryFolder(cachePath("downloads"));
  const draft = path.join(folder.path, "download");
  await what.report.step(`Download ${publicUrl(what.url)}`, () =>
    request(what, async (body, length) => {
      using progress = what.report.progress("bytes", length);
      await pipeline(async function* () {
        for await (const chunk of body) yield (progress.advance(chunk.length), chunk);
      }, createWriteStream(draft));
    }),
  );
  await check?.(draft);
  const sha256 = await digestOf(draft);
  await rename(draft, cachePath("downloads", sha256));
  return { from: publicUrl(what.url), sha256 };
}

/** The file with that SHA-256, from the cache or else from the URL. */
export async function pinnedFile(what: Download, sha256: string): Promise<string> {
  const file = cachePath("downloads", sha256);
  if (existsSync(file) && (await digestOf(file)) === sha256) return file;
  await download(what, async (draft) => {
    const actual = await digestOf(draft);
    if (actual !== sha256) throw checksumMismatch(publicUrl(what.url), sha256, actual, what.checksumSource ?? theLock);
  });
  return file;
}

/** The same, unpacked. */
export function pinnedFolder(what: Download, sha256: string): Promise<string> {
  return cached(`unpacked/${sha256}`, async (draft) =>
    unpackArchive(await pinnedFile(what, sha256), draft, { name: publicUrl(what.url) }),
  );
}

export function downloadText(what: Download): Promise<string> {
  return request(what, async (body) => {
    const chunks: Uint8Array[] = [];
    for await (const chunk of body) chunks.push(chunk);
    return Buffer.concat(chunks).toString("utf8");
  });
}

export async function fetchJson<T>(what: Download, shape: z.ZodType<T>): Promise<T> {
  const text = await downloadText(what);
  try {
    return shape.parse(JSON.parse(text));
  } catch {
    if (what.missing && /^\s*\{\s*"error"/.test(text)) throw what.missing;
    throw new UserError(
      `${publicUrl(what.url)} did not respond with the JSON that was expected.`,
      "try again later, and check that no proxy or login page responds in its place.",
    );
  }
}

/** A URL less its password and query, where a paid plugin's licence key goes. */
export function publicUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

async function request<T>(
  { url, missing, reads404, timeoutMs = 60_000 }: Download,
  read: (body: AsyncIterable<Uint8Array>, length: number | undefined) => Promise<T>,
): Promise<T> {
  const shown = publicUrl(url);
  const stalled = new AbortController();
  const timer = setTimeout(() => stalled.abort(new Error(`nothing came for ${timeoutMs / 1000} s`)), timeoutMs);
  async function* chunks(body: AsyncIterable<Uint8Array> | null) {
    let bytes = 0;
    for await (const chunk of body ?? []) {
      timer.refresh();
      bytes += chunk.length;
      if (bytes > maxBytes) throw new UserError(`${shown} is larger than ${prettyBytes(maxBytes)}.`, "check the URL.");
      yield chunk;
    }
  }
  try {
    const response = await get(url, stalled.signal);
    if (response.status === 404 && missing) throw missing;
    if (!response.ok && !(response.status === 404 && reads404)) {
      const advice = response.status >= 500 || response.status === 429 ? "try again later." : "check the URL.";
      throw new UserError(
        `${shown} responded with HTTP ${`${response.status} ${response.statusText}`.trim()}.`,
        advice,
      );
    }
    return await read(chunks(response.body), Number(response.headers.get("content-length")) || undefined);
  } catch (error) {
    if (error instanceof UserError || codeOf(error) === "ENOSPC") throw error;
    throw new UserError(
      `${shown} could not be downloaded (${whyFetchFailed(error)}).`,
      "check the network. Where only package registries can be reached, use --sources packages and local files.",
    );
  } finally {
    clearTimeout(timer);
    stalled.abort();
  }
}

function get(url: string, signal: AbortSignal): Promise<Response> {
  const target = new URL(url);
  const headers = new Headers({ "user-agent": `Mayfly/${packageVersion()}` });
  if (target.username) {
    const login = unescape(`${target.username}:${target.password}`);
    headers.set("authorization", `Basic ${Buffer.from(login).toString("base64")}`);
    target.username = target.password = "";
  }
  const mirror = process.env.MAYFLY_UPSTREAM_MIRROR?.replace(/\/+$/, "");
  const mirrored = mirror && /^((api|downloads)\.wordpress\.org|github\.com)$/.test(target.host);
  return fetch(mirrored ? `${mirror}/${target.host}${target.pathname}${target.search}` : target, { headers, signal });
}
