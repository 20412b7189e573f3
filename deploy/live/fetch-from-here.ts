import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "../../host/errors.ts";
import { writeWhole } from "../../host/files.ts";
import type { Report } from "../../host/report.ts";
import { portOf } from "../caddy.ts";
import type { Deployed } from "./deploy.ts";
import type { Destination } from "./destination.ts";

/** A public authority may take this long over a certificate. */
const patienceSeconds = 60;

/** Asks the server for the site from this machine, whatever DNS says. That tests its firewall and its certificate. */
export async function fetchFromHere(
  { site: { url }, server, entry, isInDns, address, live }: Destination,
  siteDir: string,
  report: Report,
): Promise<Pick<Deployed, "unreachable" | "rootCertificate">> {
  const isInternal = url.protocol === "https:" && entry["internal-ca"] === true;
  // No public authority gives a certificate for a name that points elsewhere, so then only port 80 can be tried.
  const target = url.protocol === "https:" && !isInternal && !isInDns ? new URL(`http://${url.hostname}`) : url;
  let ca: string | undefined;
  async function attempt(): Promise<string | null> {
    if (isInternal) ca ??= (await server.run(["root_certificate"]))("certificate")[0];
    return probe(target, address, ca).catch((error) =>
      codeOf(error) === "ABORT_ERR" ? "no response" : messageOf(error),
    );
  }

  return report.step(`Fetch ${target.origin} from the server`, async () => {
    const deadline = Date.now() + patienceSeconds * 1000;
    let unreachable = await attempt();
    if (live && /\b(SSL|certificate)\b/.test(unreachable ?? "")) await server.run(["reload_proxy"]);
    while (unreachable !== null && Date.now() < deadline) unreachable = await sleep(500).then(attempt);
    if (ca === undefined) return { unreachable, rootCertificate: null };
    const rootCertificate = path.join(siteDir, ".mayfly", `${url.hostname}-root.crt`);
    await writeWhole(rootCertificate, `${ca}\n`);
    return { unreachable, rootCertificate };
  });
}

async function probe(url: URL, host: string, ca: string | undefined): Promise<string | null> {
  const request = (url.protocol === "https:" ? https : http).get({
    ...{ host, port: portOf(url), path: "/_mayfly/ready", headers: { host: url.host } },
    ...{ ca, agent: false, signal: AbortSignal.timeout(10_000) },
  });
  const [response] = (await once(request, "response")) as [IncomingMessage];
  // Caddy redirects from http to https.
  return [200, 308].includes(response.resume().statusCode ?? 0) ? null : `status ${response.statusCode}`;
}
