/** What may be taken for a version. It becomes part of URLs and of file names. */
export const versionPattern = /^\w[\w.+-]*$/;

const early = /^(dev|a|alpha|b|beta|pre|rc)$/;

/** Orders versions as people mean them: 1.10 is after 1.9, 7.1 is 7.1.0, and 2.0-beta1 is before 2.0. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x = "0", y = "0"] = [left[index], right[index]];
    const order = Number(early.test(y)) - Number(early.test(x)) || x.localeCompare(y, "en", { numeric: true });
    if (order !== 0) return order;
  }
  return 0;
}

/** The first release of a series of WordPress is called 7.1, never 7.1.0. */
export function releaseName(wordpress: string): string {
  return wordpress.replace(/^(\d+\.\d+)\.0$/, "$1");
}

/** The series of PHP that a base has, where its name tells. */
export function phpOf(base: string): string | undefined {
  if (/(^|\/)debian:(bookworm|12)\b/.test(base)) return "8.2";
  if (/(^|\/)debian:(trixie|13)\b/.test(base)) return "8.4";
  return /\bphp(\d+\.\d+)/.exec(base)?.[1];
}

function partsOf(version: string): string[] {
  return (
    version
      .toLowerCase()
      .replace(/^v/, "")
      .match(/\d+|[a-z]+/g) ?? []
  );
}
