import path from "node:path";

/** A site's name, made from its folder's. */
export function nameFor(siteDir: string): string {
  const words = path.basename(path.resolve(siteDir)).normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return (
    words
      .slice(0, 63)
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "site"
  );
}
