import type { Report } from "../../host/report.ts";
import { addressesOf, block, caddyImage, type Certificates } from "../caddy.ts";
import type { Deployment } from "../deployment.ts";
import type { Server } from "./server.ts";

/** What all of a server's sites share. proxy.sh mounts its folder at /etc/caddy. */
const caddyfile = [
  ...block("", ["admin unix//config/admin.sock", "persist_config off", "skip_install_trust", "grace_period 10s"]),
  "import sites/*.caddy\n",
].join("\n");

export async function startProxy(server: Server, report: Report): Promise<void> {
  await report.step("Start Caddy, or look for a newer one", () => server.run(["start_proxy", caddyImage], caddyfile));
}

/**
 * One site's part of the Caddyfile. Its two upstreams are files, which a deploy rewrites: while the new container
 * starts, `writes` leads nowhere, so that saves wait, and `reads` is still the old container.
 */
export function siteCaddyfile(site: Pick<Deployment, "name" | "url" | "hosts">, { email, internalCa }: Certificates) {
  // Without the network's name, Caddy would take the path's first slash for the end of one.
  const upstream = (kind: "reads" | "writes"): string => `tcp/{file./etc/caddy/upstreams/${site.name}.${kind}}`;
  // A request that could not connect is tried again. Caddy would repeat any GET that broke off too, which may have acted.
  const waiting = (longest: string): string[] => [
    ...[`lb_try_duration ${longest}`, "lb_try_interval 100ms"],
    ...block("lb_retry_match", ["path /_mayfly/*"]),
  ];
  // Longer than a deploy waits for a container.
  const toWrites = block(`reverse_proxy ${upstream("writes")}`, waiting("15m"));
  const tls = internalCa ? "tls internal" : `tls ${email ?? ""}`;
  const lines = block(addressesOf(site), [
    ...(site.url.protocol === "https:" ? block(tls, ["protocols tls1.2 tls1.3"]) : []),
    ...block("@anonymous", ["method GET HEAD", "not header Cookie *wordpress_logged_in_*", "header !Authorization"]),
    ...block(`reverse_proxy @anonymous ${upstream("reads")}`, [
      ...waiting("2m"),
      // A link that acts, such as one to confirm a booking, is refused by a container that has just lost the site.
      ...block("@refused", ["status 503", "header Retry-After 5"]),
      ...block("handle_response @refused", toWrites),
    ]),
    ...toWrites,
  ]);
  return `${lines.join("\n")}\n`;
}
