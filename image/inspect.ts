import type { Engine } from "../host/engine.ts";
import { UserError } from "../host/errors.ts";
import { type Architecture, architectures } from "../site/catalog.ts";

export interface InspectedImage {
  /** Where one image holds several platforms, they share it. */
  id: string;
  architecture: string;
  bytes: number;
  created: Date;
  labels: Record<string, string>;
}

interface Inspected {
  Id: string;
  Architecture: string;
  Size: number;
  Created: string;
  Config?: { Labels?: Record<string, string> | null };
}

/**
 * What the engine knows of an image that it has, or undefined. In Docker's containerd store one image may hold several
 * platforms: this describes the one `preferred` if that is among them, and otherwise the one that the engine would run.
 */
export async function inspectImage(
  engine: Engine,
  image: string,
  preferred?: Architecture,
): Promise<InspectedImage | undefined> {
  const { found } = await inspect(engine, [image]);
  if (!found || engine.name !== "docker") return found;
  // Unless it is told the platform, Docker 29 describes an image that lacks this machine's with blanks.
  const candidates = [...(preferred ? [preferred] : []), ...(found.architecture ? [] : architectures)];
  for (const architecture of candidates) {
    if (architecture === found.architecture) break;
    const args = [`--platform=linux/${architecture}`, image];
    const variant = await inspect(engine, args);
    // The id in that answer is a manifest's, by which Docker finds no image.
    if (variant.found) return { ...variant.found, id: found.id };
    const lacksFlag = /unknown flag|requires API version/.test(variant.stderr);
    if (lacksFlag && (await canCreate(engine, args))) return { ...found, architecture };
  }
  return found;
}

/** The same, for an image that the user has named. */
export async function requireImage(engine: Engine, image: string, preferred?: Architecture): Promise<InspectedImage> {
  const found = image.startsWith("-") ? undefined : await inspectImage(engine, image, preferred);
  if (found) return found;
  throw new UserError(
    `${engine.name} has no image ${image}.`,
    `check its name with ${engine.name} images, or pull it.`,
  );
}

async function inspect(engine: Engine, args: string[]): Promise<{ found?: InspectedImage; stderr: string }> {
  const { failed, stdout, stderr } = await engine.run(["image", "inspect", ...args], { reject: false });
  const [answer] = failed ? [] : (JSON.parse(stdout) as Inspected[]);
  const found = answer && {
    id: answer.Id.replace("sha256:", ""),
    architecture: answer.Architecture,
    bytes: answer.Size,
    created: new Date(answer.Created),
    labels: answer.Config?.Labels ?? {},
  };
  return { found, stderr };
}

/** Before 28.1, Docker tells whether it has a platform only by making a container of it, which is never started. */
async function canCreate(engine: Engine, args: string[]): Promise<boolean> {
  const { failed, stdout } = await engine.run(["create", "--pull=never", ...args, "true"], { reject: false });
  if (!failed) await engine.run(["rm", "--volumes", stdout]);
  return !failed;
}
