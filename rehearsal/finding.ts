/** Whose door a finding is laid at. */
export interface Culprit {
  readonly kind: "plugin" | "mu-plugin" | "theme" | "drop-in" | "wordpress" | "site";
  /** Its folder or file in the image. Empty for WordPress itself, and for the site's content and settings. */
  readonly name: string;
}

export type FindingKind =
  | "start"
  | "syntax"
  | "fatal"
  | "hang"
  | "status"
  | "sql"
  | "read-only"
  | "missing-code"
  | "missing-file"
  | "language"
  | "time-zone"
  | "shortcode"
  | "former-address"
  | "uncached"
  | "difference";

/** One thing that is wrong with a site. All its text may come from the site, and is never markup. */
export interface Finding {
  readonly kind: FindingKind;
  /** A fault breaks the site for a visitor or an editor. A warning does not. */
  readonly severity: "fault" | "warning";
  readonly culprit: Culprit;
  readonly problem: string;
  readonly try: string;
  /** Where it was seen: paths such as `/wp-admin/edit.php`, or tasks such as `the event wp_version_check`. */
  readonly where: readonly string[];
  readonly remedy?: Remedy;
}

/** What `--fix` can do. Both `update` and `replace` take the current release; `replace` else takes the culprit out. */
export type Remedy =
  | { readonly kind: "update" | "replace" }
  | { readonly kind: "writable"; readonly path: string; readonly keep: boolean }
  | { readonly kind: "language"; readonly locale: string };

/** A finding, less where it was seen. */
export type Sighting = Omit<Finding, "where">;

export const wordpress: Culprit = { kind: "wordpress", name: "" };
export const theSite: Culprit = { kind: "site", name: "" };

/** As in `the plugin akismet`. */
export function describeCulprit({ kind, name }: Culprit): string {
  if (kind === "wordpress") return "WordPress";
  if (kind === "site") return "the site";
  return `the ${kind === "mu-plugin" ? "must-use plugin" : kind} ${name}`;
}
