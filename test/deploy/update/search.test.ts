import { expect, test } from "vitest";
import type { Update } from "../../../deploy/update/choose.ts";
import { searchUpdates } from "../../../deploy/update/search.ts";

const updateOf = (text: string): Update => {
  const [name = "", to = "2"] = text.split("@");
  return { kind: "plugin", name, from: "1", to };
};
const textOf = ({ name, to }: Update): string => (to === "2" ? name : `${name}@${to}`);

/** `breaks` gives those that a failure points at, or undefined if the site works with these. */
async function search(texts: string, breaks: (set: string[]) => string[] | undefined, wasLive = false) {
  const attempts: string[] = [];
  const found = await searchUpdates(texts.split(" ").filter(Boolean).map(updateOf), async (updates) => {
    attempts.push(updates.map(textOf).join(" "));
    const blamed = breaks(updates.map(textOf));
    return blamed && { reason: "broken", wasLive, suspects: updates.filter((each) => blamed.includes(textOf(each))) };
  });
  const [accepted, rejected] = [found.accepted, [...found.rejected.keys()]].map((all) => all.map(textOf).join(" "));
  return { accepted, rejected, attempts, isBaseToBlame: found.ofBase !== undefined };
}

test("updates that all work take one attempt", async () => {
  expect(await search("a b c", () => undefined)).toMatchObject({ accepted: "a b c", attempts: ["a b c"] });
});

test("a bad update that the rehearsal names costs one more", async () => {
  expect(await search("a b c d", (set) => (set.includes("b") ? ["b"] : undefined))).toMatchObject({
    rejected: "b",
    attempts: ["a b c d", "a c d"],
  });
});

test("whichever of six are bad, and whoever is blamed, exactly the others are live at the end", async () => {
  const names = [..."abcdef"];
  for (let bits = 0; bits < 64; bits++) {
    const bad = names.filter((_, index) => bits & (1 << index));
    const good = names.filter((name) => !bad.includes(name)).join(" ");
    const works = (set: string[]) => !set.some((name) => bad.includes(name));
    for (const blamed of [[], bad, ["c"], names]) {
      const { accepted, rejected, attempts } = await search(names.join(" "), (set) =>
        works(set) ? undefined : blamed,
      );
      expect([accepted, rejected.split(" ").sort().join(" ")]).toEqual([good, bad.join(" ")]);
      expect(attempts.findLast((set) => works(set.split(" ")))).toBe(good);
      expect(new Set(attempts).size).toBe(attempts.length);
    }
  }
});

test("an update that needs a later one goes out after it", async () => {
  const breaks = (set: string[]) =>
    set.includes("bad") || (set.includes("addon") && !set.includes("shop")) ? [] : undefined;
  expect(await search("addon bad shop", breaks)).toMatchObject({ accepted: "addon shop", rejected: "bad" });
});

test("a part's lower release goes out when its higher one fails, and is not tried when that works", async () => {
  const unless = (bad: string) => (set: string[]) => (set.includes(bad) ? [] : undefined);
  expect(await search("wp@1.1 wp", unless("wp"))).toMatchObject({ accepted: "wp@1.1", rejected: "wp" });
  expect(await search("wp@1.1 wp", unless("wp@1.1"))).toMatchObject({ accepted: "wp", attempts: ["wp"] });
});

test("a site that fails with no update blames the base, after two attempts", async () => {
  expect(await search("a b c d", () => [])).toMatchObject({ isBaseToBlame: true, attempts: ["a b c d", ""] });
  expect(await search("a", () => ["a"])).toMatchObject({ isBaseToBlame: true });
  expect(await search("", () => [])).toMatchObject({ isBaseToBlame: true, attempts: [""] });
});

test("an update that failed on the live site by itself is not put there again", async () => {
  const { attempts } = await search("bad a", (set) => (set.includes("bad") ? [] : undefined), true);
  expect(attempts).toEqual(["bad a", "", "bad", "a"]);
  const three = await search("bad a b", (set) => (set.includes("bad") ? [] : undefined), true);
  expect(three.attempts).toEqual(["bad a b", "", "bad", "a b"]);
});
