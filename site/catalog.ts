import type { Sources } from "./sources.ts";

/** The versions that Mayfly is tested with. The runtime reads and writes this driver's catalogue. */
export const testedVersions = { wordpress: "7.1.1", driver: "3.0.2", wpCli: "2.12.0", litestream: "0.5.17" } as const;

export const driverSlug = "sqlite-database-integration";

export const architectures = ["amd64", "arm64"] as const;
export type Architecture = (typeof architectures)[number];

export type PackageKind = "plugin" | "theme";

/** Where a download comes from, in its publisher's terms and never a mirror's, and what it must be. */
export interface Pin {
  from: string;
  sha256: string;
  /** A digest of its code, for an archive that may be built again at the same address. */
  code?: string;
}

/** One part, from one source. */
export interface Artifact {
  /** Asks the source. This is skipped for a part that the lock has, so that a second build needs no network. */
  pin(): Promise<Pin>;
  /** Adds `code` to a pin that lacks it: a new one, or one from a lock of format 1. */
  complete?(pin: Pin): Promise<Pin>;
  /** The path of the part, unpacked in the cache. It fails unless the download matches the pin. */
  open(pin: Pin): Promise<string>;
}

/** A part that a source may not have: a translation. */
export interface OptionalArtifact extends Omit<Artifact, "pin"> {
  pin(): Promise<Pin | null>;
}

/** What a source supplies. Asking for a part or version that it lacks is an error, at the latest from `pin`. */
export interface Catalog {
  sources: Sources;
  newest(kind: PackageKind | "core", slug: string): Promise<string>;
  wordpress(version: string): Artifact;
  package(kind: PackageKind, slug: string, version: string): Artifact;
  /** It opens as a folder of language files, for wp-content/languages or its `plugins` or `themes`. */
  translation(kind: PackageKind | "core", slug: string, version: string, locale: string): OptionalArtifact;
  litestream(os: "linux" | "darwin", architecture: Architecture): Artifact;
  wpCli(): Artifact;
}

export function hostArchitecture(): Architecture {
  return process.arch === "arm64" ? "arm64" : "amd64";
}
