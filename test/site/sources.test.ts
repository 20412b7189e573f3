import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { chooseSources } from "../../site/sources.ts";
import { failureOf, folderOf, listeningReport } from "./support.ts";

const online = () => Promise.resolve();
const offline = () => Promise.reject(new Error("ENOTFOUND"));

beforeEach(() => void vi.stubEnv("MAYFLY_CACHE", folderOf()).stubEnv("MAYFLY_SOURCES", ""));
afterEach(() => void vi.unstubAllEnvs());

test("the option wins over MAYFLY_SOURCES, which wins over the look-up", async () => {
  vi.stubEnv("MAYFLY_SOURCES", "packages");
  expect(await chooseSources("upstream", listeningReport(), offline)).toBe("upstream");
  expect(await chooseSources(undefined, listeningReport(), online)).toBe("packages");
});

test("a look-up decides when nothing else does, and the choice is printed", async () => {
  const report = listeningReport();
  expect(await chooseSources(undefined, report, offline)).toBe("packages");
  expect(await chooseSources(undefined, report, online)).toBe("upstream");
  expect(report.said).toEqual([
    expect.stringMatching(/^Sources: packages/),
    expect.stringMatching(/^Sources: upstream/),
  ]);
});

test("going offline does not change the source", async () => {
  await chooseSources(undefined, listeningReport(), online);
  expect(await chooseSources(undefined, listeningReport(), offline)).toBe("upstream");
});

test("a misspelt source is refused", async () => {
  vi.stubEnv("MAYFLY_SOURCES", "package");
  expect(await failureOf(chooseSources(undefined, listeningReport(), online))).toContain("upstream or packages");
});
