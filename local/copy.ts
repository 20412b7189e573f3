import { existsSync } from "node:fs";
import { UserError } from "../host/errors.ts";
import { restoreCurrent } from "../replica/restore.ts";
import { storeFromEnv } from "../replica/store.ts";
import { hostLitestream } from "../site/components.ts";
import type { Sources } from "../site/sources.ts";
import { hostSettings } from "./settings.ts";
import { runningContainer, type Stack } from "./stack.ts";

/** Writes the local site's database as a SQLite file, with every write that the site has acknowledged. */
export async function copyDatabase(stack: Stack, output: string, options: { sources: Sources; force?: boolean }) {
  if (existsSync(output) && !options.force) {
    throw new UserError(`${output} exists. It was left as it is.`, "add --force to replace it, or name another file.");
  }
  await runningContainer(stack, "minio");
  const litestream = await hostLitestream(options.sources, stack.report);
  await restoreCurrent({ store: storeFromEnv(hostSettings(stack.state), "LITESTREAM"), litestream, output });
}
