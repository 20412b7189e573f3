import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { unpackArchive, type UnpackOptions } from "../../host/archive.ts";
import { failureOf, folderOf } from "../site/support.ts";
import { type Files, tarOf, zipOf } from "../support/archives.ts";

function unpack(archive: Buffer | string, options: UnpackOptions = {}) {
  const folder = folderOf({ archive });
  const out = path.join(folder, "out");
  return { folder, out, done: unpackArchive(path.join(folder, "archive"), out, { name: "it.pack", ...options }) };
}

async function refusal(archive: Buffer | string, options?: UnpackOptions): Promise<string> {
  const { folder, done } = unpack(archive, options);
  const failure = await failureOf(done);
  expect(readdirSync(folder)).toEqual(["archive"]);
  return failure;
}

describe.each<[string, (files: Files) => Buffer | Promise<Buffer>]>([
  ["zip", zipOf],
  ["tar.gz", tarOf],
  ["tar", (files) => tarOf(files, { gzip: false })],
])("a %s", (_format, pack) => {
  test("unpacks with its names, contents and empty folders, and no mode but the executable bit", async () => {
    const { out, done } = unpack(await pack({ "./a/café.txt": "crème", "empty/": "", run: { program: "#!" } }));
    expect(await done).toEqual({ files: 2, bytes: 8, skippedLinks: [] });
    expect(readdirSync(out, { recursive: true }).sort()).toEqual(["a", "a/café.txt", "empty", "run"]);
    expect(readFileSync(path.join(out, "a/café.txt"), "utf8")).toBe("crème");
    expect(statSync(path.join(out, "run")).mode & 0o7100).toBe(0o100);
  });

  test("made on Windows has folders, not names with backslashes", async () => {
    const { out, done } = unpack(await pack({ "theme\\style.css": "x" }));
    await done;
    expect(readdirSync(path.join(out, "theme"))).toEqual(["style.css"]);
  });

  test.each(["../escaped", "a/../../escaped", "..\\escaped", "C:\\escaped"])("with %s is refused", async (name) => {
    expect(await refusal(await pack({ first: "1", [name]: "2" }))).toContain(
      "it.pack holds a path that leaves its folder",
    );
  });

  test("with an absolute path is refused", async () => {
    const elsewhere = folderOf();
    expect(await refusal(await pack({ [`${elsewhere}/file`]: "1" }))).toContain("leaves its folder");
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test("with a link is refused, or unpacks without it, and nothing is written through it", async () => {
    const elsewhere = folderOf();
    const archive = await pack({ door: { link: elsewhere }, "door/file": "1" });
    expect(await refusal(archive)).toContain("holds a link or device: door");
    expect((await unpack(archive, { links: "skip" }).done).skippedLinks).toEqual(["door"]);
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  test("that passes a limit is refused, with the limit", async () => {
    const archive = await pack({ a: Buffer.alloc(600_000), b: Buffer.alloc(600_000) });
    expect(await refusal(archive, { maxBytes: 1e6 })).toContain("unpacks to more than 1 MB");
    expect(await refusal(archive, { maxEntries: 1 })).toContain("passes the limit of 1 on files");
    expect((await unpack(archive, { maxBytes: 1_200_000 }).done).files).toBe(2);
  });

  test("that is cut short is refused", async () => {
    const archive = await pack({ a: randomBytes(100_000), b: randomBytes(100_000) });
    expect(await refusal(archive.subarray(0, 150_000))).toContain("damaged or cut short");
  });

  test("that has a file and a folder of one name is refused", async () => {
    expect(await refusal(await pack({ a: "1", "a/b": "2" }))).toContain("both a file and a folder");
  });

  test("gives only what is selected, where it is selected to", async () => {
    const select = (entry: string) => /^keep\/(.*)/.exec(entry)?.[1];
    const { out, done } = unpack(await pack({ "keep/a": "1", "drop/b": "2", "drop/c": { link: "b" } }), { select });
    await done;
    expect(readdirSync(out)).toEqual(["a"]);
  });
});

test("a zip with a changed byte is refused", async () => {
  const zip = zipOf({ a: "the right words" }, { compress: false });
  zip.write("wrong", zip.indexOf("right"));
  expect(await refusal(zip)).toContain("a fails its checksum");
});

test("a zip that understates its size is refused", async () => {
  const zip = zipOf({ a: Buffer.alloc(5_000_000) });
  zip.writeUInt32LE(10, zip.indexOf("PK\x01\x02") + 24);
  expect(await refusal(zip, { maxBytes: 1000 })).toContain("damaged");
});

test("a tar that is cut between two files is refused", async () => {
  const tar = await tarOf({ a: "1", b: "2" }, { gzip: false });
  expect(await refusal(tar.subarray(0, 1024))).toContain("no end marker");
});

test.each(["", "<!doctype html><title>Log in</title>"])("%j is not taken for an archive", async (text) => {
  expect(await refusal(text)).toContain("it.pack is not a zip or tar archive");
});
