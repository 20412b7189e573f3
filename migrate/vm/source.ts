import path from "node:path";
import { temporaryFolder } from "../../host/cleanup.ts";
import type { Report } from "../../host/report.ts";
import type { Sources } from "../../site/sources.ts";
import { carryCode } from "../code/carry.ts";
import { configFacts } from "../code/config.ts";
import { layoutOf, type SiteOptions, siteOptions } from "../code/layout.ts";
import { guardedUploads } from "../code/private-uploads.ts";
import type { Source, TableDigest, Uploads } from "../source.ts";
import { hostsOf, readConfig } from "./config.ts";
import { Connection } from "./connection.ts";
import { remoteDisk } from "./disk.ts";
import { fetchDump } from "./dump.ts";
import { findInstall } from "./find.ts";
import { chooseTarget, rememberTarget, type Target } from "./target.ts";
import { deniedFolders, parseHosts, redirectsIn, serverFiles, type Text } from "./web-server.ts";

export interface VmOptions extends Partial<Target> {
  siteDir: string;
  sources: Sources;
  report: Report;
  dryRun?: boolean;
  /** In place of asking for sudo's password on the terminal. */
  askPassword?: () => Promise<string>;
}

/** A live site, reached over one ssh connection. */
export async function openVm(options: VmOptions): Promise<Source> {
  const { siteDir, report } = options;
  const target = await chooseTarget(siteDir, options);
  const connect = () => Connection.open(target, report, options.askPassword);
  const connection = await report.step(`Connect to ${target.host}`, connect, { asks: true });
  try {
    const source = await report.step("Find the site", () => findSite(connection, target, options));
    if (!options.dryRun) await rememberTarget(siteDir, target);
    return source;
  } catch (error) {
    await connection[Symbol.asyncDispose]();
    throw error;
  }
}

async function findSite(connection: Connection, target: Target, { sources, report }: VmOptions): Promise<Source> {
  const allHosts = parseHosts(await connection.call<Text[]>("texts", [serverFiles]));
  const install = await findInstall(connection, allHosts, target.path, report);
  const hosts = await hostsOf(connection, install, allHosts);
  const config = await readConfig(connection, install, hosts);
  const table = `${config.tablePrefix}options`;
  const options = await connection.call<SiteOptions>("options", [table, siteOptions]);
  const layout = layoutOf(install.root, config.constants, options);
  const php = await connection.call<string>("version");
  report.note(`${install.path}, at ${layout.url}, on PHP ${php}`);

  const disk = remoteDisk(connection);
  const [realUploads] = await connection.call<(string | false)[]>("real", [[layout.uploads]]);
  const denied = deniedFolders(hosts, [layout.uploads, realUploads || layout.uploads], layout.uploadsPath);
  const uploads: Uploads = {
    ...disk.tree(layout.uploads),
    deniedFolders: denied.map((name) => Buffer.from(name)),
    guardedPaths: await guardedUploads({ disk, layout }),
  };
  if (!realUploads) connection.warnings.add(`There is no uploads folder at ${layout.uploads}, so no media was moved.`);
  for (const { file } of redirectsIn(hosts.filter(({ root }) => root))) {
    connection.warnings.add(`${file} has redirects, which were not carried over: add them to the site's apache.conf.`);
  }

  const folder = temporaryFolder();
  let digests: TableDigest[] = [];
  return {
    name: `${target.host}:${install.path}`,
    ...configFacts(config, layout),
    uploads,
    files: { disk, layout },
    async dump() {
      const file = path.join(folder.path, "dump");
      digests = await fetchDump(connection, file, report);
      return file;
    },
    tableDigests: () => Promise.resolve(digests),
    async carryCode(task) {
      const carried = await carryCode(
        { disk, layout, constants: config.constants, vendor: config.vendor, php, deniedFolders: denied },
        task,
        sources,
      );
      return { ...carried, warnings: [...connection.warnings, ...carried.warnings] };
    },
    async [Symbol.asyncDispose]() {
      await connection[Symbol.asyncDispose]();
      folder[Symbol.dispose]();
    },
  };
}
