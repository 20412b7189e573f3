import { messageOf, UserError } from "../../host/errors.ts";
import type { Report } from "../../host/report.ts";
import { readFacts } from "./facts.ts";
import { findSite, type HostEntry, HostsFile, type Place } from "./hosts-file.ts";
import { rememberedSite, type WantedSite } from "./live-site.ts";
import { Server } from "./server.ts";

/** Takes the site off its former servers, and gives those that could not be reached. */
export async function retireFormerServers(
  entry: HostEntry,
  liveId: string | undefined,
  report: Report,
): Promise<Place[]> {
  const left: Place[] = [];
  for (const place of entry.retire ?? []) {
    try {
      await removeFrom(place, entry, liveId, report);
    } catch (error) {
      left.push(place);
      report.warn(
        `${messageOf(error)}\n    If that server starts again, it takes the site back. The next deploy tries again; ` +
          "if the server is gone for good, delete it from `retire` in mayfly.hosts.",
      );
    }
  }
  return left;
}

async function removeFrom(place: Place, entry: HostEntry, liveId: string | undefined, report: Report): Promise<void> {
  await using server = await report.step(`Take the site off ${place.host}`, () => Server.open(place, report), {
    asks: true,
  });
  const release = findSite((await readFacts(server)).releases, entry);
  if (release === undefined) return;
  if (release.id === liveId) {
    report.warn(
      `${place.host} is this same server, so the site stays. If that name once led to another machine, ` +
        `run this there, or its next start takes the site back: systemctl disable --now mayfly@${place.name}`,
    );
    return;
  }
  await server.run(["remove", release.name]);
}

/** `mayfly deploy --remove`. The buckets, and so the site's content, are not touched. */
export async function removeSite(wanted: WantedSite & { force?: boolean; dryRun?: boolean }, report: Report) {
  const hosts = await HostsFile.load(wanted.siteDir);
  const entry = await rememberedSite(hosts, wanted);
  const { url, host } = entry;
  if (wanted.dryRun) return { format: 1, dryRun: true, url, host };
  if (!wanted.force) throw new UserError(`This would take ${url} off ${host}. Its buckets would stay.`, "add --force.");
  await removeFrom(entry, entry, undefined, report);
  const [next, ...rest] = await retireFormerServers(entry, undefined, report);
  await hosts.replace(findSite(hosts.sites, entry), next && { ...entry, ssh: undefined, ...next, retire: rest });
  return { format: 1, dryRun: false, url, host };
}
