import { diffArrays } from "diff";

/** Lines that two pages share, or lines of one that stand where the other has others or none. */
export interface Passage {
  readonly same: boolean;
  readonly old: readonly string[];
  readonly new: readonly string[];
}

/** Beyond this the pages have little in common, and lining them up would take long. */
const maxEditLength = 3000;
const context = 40;

/** Two pages' lines, side by side. */
export function passages(old: readonly string[], now: readonly string[]): Passage[] {
  const changes = diffArrays([...old], [...now], { maxEditLength });
  if (!changes) return [{ same: false, old, new: now }];
  const found: Passage[] = [];
  for (const { added, removed, value } of changes) {
    const replaced = added && found.at(-1)?.same === false ? found.pop() : undefined;
    found.push({ same: !added && !removed, old: added ? (replaced?.old ?? []) : value, new: removed ? [] : value });
  }
  return found;
}

/** Two texts as the words that both start with, those that differ, and those that both end with. */
export function changedWords(old: string, now: string): { before: string; old: string; new: string; after: string } {
  const [first, second] = [wordsOf(old), wordsOf(now)];
  const [before, after] = [[], []] as [string[], string[]];
  while (first.length > 0 && first[0] === second[0]) {
    before.push(...first.splice(0, 1));
    second.shift();
  }
  while (first.length > 0 && first.at(-1) === second.at(-1)) {
    after.unshift(...first.splice(-1));
    second.pop();
  }
  return { before: before.join(""), old: first.join(""), new: second.join(""), after: after.join("") };
}

/** What differs between two texts, with a little of what surrounds it. */
export function excerpts(old: string, now: string): { old: string; new: string } {
  const words = changedWords(old, now);
  const before = words.before.length > context ? `…${words.before.slice(-context)}` : words.before;
  const after = words.after.length > context ? `${words.after.slice(0, context)}…` : words.after;
  return { old: before + words.old + after, new: before + words.new + after };
}

/** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
function wordsOf(text: string): string[] {
  return text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}]+|./gsu) ?? [];
}
