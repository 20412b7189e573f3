/** What an entry of `themes`, `plugins` or `mu-plugins` names. */
export type Reference =
  | { kind: "path"; path: string }
  | { kind: "url"; url: string }
  | { kind: "wordpress.org"; slug: string; version?: string };

/** Gives undefined for text that is none of the three. */
export function parseReference(text: string): Reference | undefined {
  if (/^https?:\/\//i.test(text)) return URL.canParse(text) ? { kind: "url", url: text } : undefined;
  if (/^[a-z][a-z0-9+.-]+:|^git@/i.test(text)) return undefined;
  if (/^\.|[/\\]|\.(zip|php|tgz|tar|gz)$/i.test(text)) return { kind: "path", path: portablePath(text) };
  const [, slug, version] = /^([a-z0-9][a-z0-9_-]*)(?:@(\w[\w.+-]*))?$/.exec(text) ?? [];
  if (slug === undefined) return undefined;
  return { kind: "wordpress.org", slug, ...(version !== undefined && version !== "latest" && { version }) };
}

/** A path that was typed on Windows works everywhere. */
export function portablePath(text: string): string {
  return text.replaceAll("\\", "/");
}

export const localePattern = /^[a-z]{2,3}(_[A-Z]{2})?(_[a-z0-9]+)?$/;
