import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { silentReport } from "../../../host/report.ts";
import { archiveDisk, virtualRoot } from "../../../migrate/archive/disk.ts";
import { carryCode } from "../../../migrate/code/carry.ts";
import type { Constants } from "../../../migrate/code/config.ts";
import { layoutOf } from "../../../migrate/code/layout.ts";
import type { CodeTask } from "../../../migrate/source.ts";
import type { Sources } from "../../../site/sources.ts";
import { writeFiles } from "../../support/archives.ts";
import { core, type Files, readFiles } from "./files.ts";

type Options = Partial<CodeTask> & { constants?: Constants; sources?: Sources; php?: string; home?: string };

/** A site in a folder, and a repository to carry it into. */
export function oldSite(files: Files) {
  const folder = temporaryFolder();
  const [top, siteDir] = [`${folder.path}/old`, `${folder.path}/Café Site`];
  writeFiles(top, { ...core, ...files });
  function carry({ constants = {}, sources = "packages", php, home = "https://old.example", ...task }: Options = {}) {
    const layout = layoutOf(virtualRoot, constants, { home });
    const usual = {
      database: "",
      tablePrefix: "wp_",
      themes: [],
      plugins: [],
      locales: [],
      multisite: null,
      dryRun: false,
    };
    const site = { disk: archiveDisk(top, ""), layout, constants, php };
    return carryCode(site, { siteDir, ...usual, report: silentReport, ...task }, sources);
  }
  return {
    ...{ siteDir, carry },
    editOld: (edits: Files) => writeFiles(top, edits),
    editRepository: (edits: Files) => writeFiles(siteDir, edits),
    repository: () => readFiles(siteDir),
    settings: () => parse(readFileSync(`${siteDir}/mayfly.yaml`, "utf8")),
    [Symbol.dispose]: () => folder[Symbol.dispose](),
  };
}
