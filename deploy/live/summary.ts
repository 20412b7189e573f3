import prettyBytes from "pretty-bytes";
import { counted, shellWord } from "../../host/words.ts";
import { findingLines } from "../../rehearsal/summary.ts";
import type { Deployed } from "./deploy.ts";
import type { Rollback } from "./live-site.ts";

/** The closing report of `deploy`. */
export function deployLines(deployed: Deployed, { envFile, dryRun }: { envFile: string; dryRun?: boolean }): string[] {
  const { outcome, url, host, faults, sentBytes, unreachable, rootCertificate } = deployed;
  const option = `--env-file ${shellWord(envFile)}`;
  if (outcome === "refused") {
    return [
      ...findingLines(faults),
      `Nothing was deployed: the rehearsal found ${counted(faults.length, "fault")}.`,
      `Fix that, by hand or with mayfly rehearse --fix ${option}. To deploy it as it is, add --skip-rehearsal.`,
    ];
  }
  if (outcome === "ready") return [`Would deploy ${url} to ${host}.`];
  const lines = [
    outcome === "unchanged"
      ? `${host} already serves ${url} with this image and these settings.`
      : `Deployed ${url} to ${host}, sending ${prettyBytes(sentBytes)}.`,
  ];
  if (dryRun) return lines;
  if (unreachable !== null) {
    lines.push(
      `But this machine cannot fetch the site from the server: ${unreachable}.`,
      "Open ports 80 and 443 in the server's firewall and its provider's. For the certificate, see mayfly logs --proxy.",
      "Then deploy again. Until then, a former server keeps its container.",
    );
  }
  if (!deployed.isInDns) {
    lines.push(
      `Point ${new URL(url).hostname} at the server, unless a CDN is in front. Then run mayfly deploy ${option} again, which checks it.`,
    );
  }
  if (rootCertificate !== null) lines.push(`Browsers will warn of its certificate until they trust ${rootCertificate}`);
  if (deployed.installed) {
    lines.push(`Log in at ${url}/wp-admin/, and take MAYFLY_INSTALL and the MAYFLY_ADMIN_ lines out of ${envFile}.`);
  }
  if (deployed.remembered) lines.push(`Commit mayfly.hosts. From now on: mayfly deploy ${option}`);
  return lines;
}

export function rollbackLines({ url, replacedAt, isSchemaKnown, schemaChanges, restoreCommand }: Rollback): string[] {
  const when = `${replacedAt.toISOString().slice(0, 16).replace("T", " ")} UTC`;
  const done = `${url} runs the image that it had until ${when}. The next deploy builds the repository as it is then.`;
  if (restoreCommand === undefined) return [done, "The database's schema is as that image left it."];
  return [
    done,
    isSchemaKnown
      ? "The database's schema has changed since:"
      : "It is not known whether the database's schema has changed.",
    ...schemaChanges.map((change) => `  - ${change}`),
    "If the site misbehaves, this brings back the database of that time, and undoes every edit since:",
    `  ${restoreCommand}`,
  ];
}
