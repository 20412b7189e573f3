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

function partsOf(version: string): string[] {
  return (
    version
      .toLowerCase()
      .replace(/^v/, "")
      .match(/\d+|[a-z]+/g) ?? []
  );
}
