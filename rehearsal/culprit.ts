import type { Culprit } from "./finding.ts";

const kinds = { plugins: "plugin", "mu-plugins": "mu-plugin", themes: "theme" } as const;

/** Whose a file is, by its path in the image or in a URL. Undefined for WordPress's and Mayfly's. */
export function ownerOf(file: string): Culprit | undefined {
  const [, folder, entry = ""] = /\/wp-content\/(plugins|mu-plugins|themes)\/([^/]+)/.exec(file) ?? [];
  const name = entry.replace(/\.php$/, "");
  if (folder) return /^(0|zz)-mayfly$/.test(name) ? undefined : { kind: kinds[folder as keyof typeof kinds], name };
  const dropIn = /\/wp-content\/(?!db\.php)([^/]+\.php)$/.exec(file)?.[1];
  return dropIn ? { kind: "drop-in", name: dropIn } : undefined;
}

/** The owner of the innermost file of a stack that has one. */
export function firstOwner(files: readonly string[]): Culprit | undefined {
  return files.map(ownerOf).find((owner) => owner !== undefined);
}

export function isSame(a: Culprit, b: Culprit): boolean {
  return a.kind === b.kind && a.name === b.name;
}

/** Text with the image's paths made relative to the web root. */
export function inWebRoot(text: string): string {
  return text.replaceAll("/srv/site/", "");
}
