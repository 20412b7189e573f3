import { existsSync, mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { codeOf, messageOf } from "../../host/errors.ts";
import { writeWhole } from "../../host/files.ts";
import { waitFor } from "./wait.ts";

const made = new Map<string, Promise<string>>();

/** Makes something once for all the files of a test run, which are separate processes. The others get its result. */
export function oncePerRun(name: string, make: () => Promise<string>): Promise<string> {
  const run = process.env.MAYFLY_TEST_RUN;
  const result = made.get(name) ?? (run ? share(path.join(run, encodeURIComponent(name)), make) : make());
  made.set(name, result);
  return result;
}

async function share(folder: string, make: () => Promise<string>): Promise<string> {
  const file = path.join(folder, "result.json");
  if (isFirstToMake(folder)) {
    const outcome = await make().then(
      (value) => ({ value }),
      (error) => ({ error: messageOf(error) }),
    );
    await writeWhole(file, JSON.stringify(outcome));
  }
  await waitFor(`another test file to make ${path.basename(folder)}`, () => existsSync(file), 900);
  const { value, error } = JSON.parse(readFileSync(file, "utf8")) as { value: string; error?: string };
  if (error !== undefined) throw new Error(error);
  return value;
}

function isFirstToMake(folder: string): boolean {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}
