import { decodeText } from "../../host/text.ts";
import { nameFor } from "../../site/name.ts";
import type { Sources } from "../../site/sources.ts";
import { withoutWritable } from "../kept-files.ts";
import type { CarriedCode, CodeTask } from "../source.ts";
import { carryComposer } from "./composer.ts";
import { carryConstants } from "./constants.ts";
import { checkCore } from "./core.ts";
import { phpUpgradeWarning } from "./incompatibilities.ts";
import { carryLanguages } from "./languages.ts";
import { type OldFiles, readFile } from "./old-files.ts";
import { carryMustUse, carryPackages } from "./packages.ts";
import { carryPrivateUploads } from "./private-uploads.ts";
import { carryRedirects } from "./redirects.ts";
import { Repository } from "./repository.ts";
import { carryOtherFiles } from "./web-root.ts";

export interface CarryContext {
  site: OldFiles;
  task: CodeTask;
  sources: Sources;
  repository: Repository;
}

/** Writes a site's code and settings into its repository, mayfly.yaml last. */
export async function carryCode(old: OldFiles, task: CodeTask, sources: Sources): Promise<CarriedCode> {
  const site = { ...old, disk: withoutWritable(old, task.writable ?? []) };
  const repository = await Repository.open(task.siteDir, nameFor(task.siteDir), task.dryRun);
  const carrying = { site, task, sources, repository };
  await checkCore(carrying);
  if (task.multisite) repository.set(["multisite"], task.multisite);
  await carryPackages(carrying);
  await carryComposer(carrying);
  await carryMustUse(carrying);
  await carryLanguages(carrying);
  const htaccess = decodeText((await readFile(site.disk, site.layout.webRoot, ".htaccess")) ?? Buffer.alloc(0));
  await carryOtherFiles(carrying, htaccess);
  await carryRedirects(carrying, htaccess);
  await carryPrivateUploads(carrying);
  await carryConstants(carrying);
  await repository.save();
  const jump = phpUpgradeWarning(site.php, repository.settings.base);
  const { pinned, copied, warnings } = repository;
  return { pinned, copied, warnings: jump ? [...warnings, jump] : warnings };
}
