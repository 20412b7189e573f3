/** A path of `writable` as people type it, with no slash at either end. */
export function cleanWritablePath(text: string): string {
  return text
    .split(/[/\\]/)
    .filter((name) => name !== "" && name !== ".")
    .join("/");
}

export const phpName = /\.(php[0-9]?|phtml|phar|phps|pht)$/i;

const refusals: [RegExp, string][] = [
  [/(^|\/)\.\.(\/|$)/, "must stay inside the web root"],
  [/["#$%*:?[\]\p{Cc}]/u, 'must be a plain path, with none of " # $ % * : ? [ ]'],
  [/^(wp-content)?$/i, "must be a folder or file below that, such as wp-content/gallery"],
  [
    /^(wp-admin|wp-includes|wp-content\/mu-plugins)(\/|$)|^wp-content\/(plugins|themes)(\/[^/]+)?$/i,
    "holds code, which only a build may change. A folder inside one plugin or theme can be listed",
  ],
  [phpName, "is PHP, which only a build may change"],
  [/(^|\/)\.(?!well-known(\/|$))/, "must have no name that begins with a dot, but for .well-known"],
];

/** Why a path cannot be writable, as the rest of a sentence. */
export function writableRefusal(text: string): string | undefined {
  return refusals.find(([pattern]) => pattern.test(cleanWritablePath(text)))?.[1];
}
