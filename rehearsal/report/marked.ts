import pixelmatch from "pixelmatch";
import { PNG } from "pngjs";

/** The new screenshot, faded, with red wherever the old one differs. `share` is how much of it that is, from 0 to 1. */
export function markDifferences(old: Buffer, now: Buffer): { png: Buffer; share: number } {
  const [before, after] = [PNG.sync.read(old), PNG.sync.read(now)];
  const size = { width: Math.max(before.width, after.width), height: Math.max(before.height, after.height) };
  const padded = (image: PNG): Buffer => {
    const canvas = new PNG(size);
    PNG.bitblt(image, canvas, 0, 0, image.width, image.height);
    return canvas.data;
  };
  const marked = new PNG(size);
  const count = pixelmatch(padded(after), padded(before), marked.data, size.width, size.height, {
    alpha: 0.25,
    includeAA: true,
  });
  return { png: PNG.sync.write(marked), share: count / (size.width * size.height) };
}
