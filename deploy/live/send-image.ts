import { createReadStream, createWriteStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import pMap from "p-map";
import { extract } from "tar";
import { z } from "zod";
import { temporaryFolder } from "../../host/cleanup.ts";
import type { Engine } from "../../host/engine.ts";
import { UserError } from "../../host/errors.ts";
import { runOrExplain } from "../../host/programs.ts";
import type { Progress, Report } from "../../host/report.ts";
import type { Architecture } from "../../site/catalog.ts";
import type { Files } from "../deployment.ts";
import { imageName, type ServerImage } from "./release.ts";
import type { Server } from "./server.ts";

export interface SentImage extends ServerImage {
  /** What the server needs, besides the layers, to make an archive that its engine loads. */
  files: Files;
  /** Compressed, as they went. */
  bytes: number;
}

interface Sending {
  engine: Engine;
  /** The image's id. */
  image: string;
  architecture: Architecture;
  server: Server;
  siteName: string;
  report: Report;
}

const manifest = z.array(z.object({ Config: z.string(), Layers: z.array(z.string()) }));
const config = z.object({
  architecture: z.string(),
  config: z.object({ Labels: z.record(z.string(), z.string()).nullish() }),
  rootfs: z.object({ diff_ids: z.array(z.string()) }),
});

/** Sends those of an image's layers that the server lacks. What an interrupted run sent whole is not sent again. */
export async function sendImage(sending: Sending): Promise<SentImage> {
  const { image, server, siteName, report } = sending;
  using folder = temporaryFolder();
  const { configText, labels, layers, layerFiles } = await saveImage(sending, folder.path);

  const missing = new Set((await server.run(["missing_layers", ...layers]))("missing"));
  const fileOf = (layer: string): string => layerFiles[layers.indexOf(layer)] as string;
  const packed = await pMap(missing, async (layer) => ({ layer, file: await gzipped(fileOf(layer)) }));
  const bytes = (await pMap(packed, ({ file }) => stat(file))).reduce((sum, { size }) => sum + size, 0);
  using progress = report.progress("bytes", bytes);
  for (const { layer, file } of packed) await server.run(["receive_layer", layer], counted(file, progress));

  const entry = { Config: "config.json", RepoTags: [imageName(siteName, { image })], Layers: layers };
  return {
    image,
    labels,
    layers,
    bytes,
    files: { "manifest.json": JSON.stringify([entry]), "config.json": configText },
  };
}

/** Every engine's archive has Docker's manifest.json, whatever else it holds. */
async function saveImage({ engine, image, architecture }: Sending, folder: string) {
  const archive = path.join(folder, "image.tar");
  // Docker's containerd store takes a bare id for a name.
  await runOrExplain([engine.name, "save", "--output", archive, `sha256:${image}`], {
    failure: `${engine.name} could not save the image`,
    advice: "check that this machine's disk has room.",
    env: engine.env,
  });
  await extract({ file: archive, cwd: folder });
  const read = (name: string) => readFile(path.join(folder, name), "utf8");
  for (const { Config, Layers } of manifest.parse(JSON.parse(await read("manifest.json")))) {
    const configText = await read(Config);
    const found = config.parse(JSON.parse(configText));
    if (found.architecture !== architecture) continue;
    const layers = found.rootfs.diff_ids.map((digest) => digest.replace("sha256:", ""));
    const layerFiles = Layers.map((name) => path.join(folder, name));
    return { configText, labels: found.config.Labels ?? {}, layers, layerFiles };
  }
  throw new UserError(
    `The image is not for ${architecture}, which the server is.`,
    `build it with --platform linux/${architecture}.`,
  );
}

/** Docker's containerd store saves layers that are compressed already. */
async function gzipped(file: string): Promise<string> {
  const [start] = (await createReadStream(file, { end: 1 }).toArray()) as Buffer[];
  if (start?.toString("hex") === "1f8b") return file;
  await pipeline(createReadStream(file), createGzip({ chunkSize: 1 << 20 }), createWriteStream(`${file}.gz`));
  return `${file}.gz`;
}

function counted(file: string, progress: Progress) {
  return createReadStream(file).map((chunk: Buffer) => {
    progress.advance(chunk.length);
    return chunk;
  });
}
