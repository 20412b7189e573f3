import { UserError } from "../host/errors.ts";
import type { Report } from "../host/report.ts";
import { composeFiles, type ComposeOptions } from "./compose.ts";
import { type Deployment, type Files, planDeployment } from "./deployment.ts";
import { kubernetesFiles, type KubernetesOptions } from "./kubernetes.ts";
import { quadletFiles } from "./quadlet.ts";

const writers = { compose: composeFiles, quadlet: quadletFiles, kubernetes: kubernetesFiles };

export type Kind = keyof typeof writers;

/** The nth env file and the nth image are the nth site's. */
export interface ManifestOptions extends ComposeOptions, KubernetesOptions {
  site?: string[];
  envFile?: string[];
  image?: string[];
  replicas?: number;
  www?: boolean;
}

export interface Manifest {
  files: Files;
  sites: Deployment[];
}

export async function makeManifest(kind: Kind, options: ManifestOptions, report: Report): Promise<Manifest> {
  checkOptions(kind, options);
  const { site: dirs = ["."], envFile: envFiles = [], image: images = [], replicas, www } = options;
  if (envFiles.length !== dirs.length || (images.length > 0 && images.length !== dirs.length)) {
    throw new UserError(
      "Each site needs its own --env-file, and its own --image if any has one.",
      `mayfly manifest ${kind} --site a --env-file a/.env --site b --env-file b/.env`,
    );
  }
  const sites: Deployment[] = [];
  for (const [at, siteDir] of dirs.entries()) {
    const wanted = { siteDir, envFile: envFiles[at] as string, image: images[at], www };
    sites.push(await planDeployment({ ...wanted, replicas: kind === "quadlet" ? 1 : replicas }, report));
  }
  refuseClashes(sites);
  for (const site of sites) warnOfAddresses(kind, site, report);
  return { files: writers[kind](sites, options), sites };
}

function checkOptions(kind: Kind, options: ManifestOptions): void {
  const rules: [flag: string, value: unknown, kinds: Kind[], shape?: RegExp][] = [
    ["--nginx-proxy", options.nginxProxy, ["compose"], /^\w[\w.-]*$/],
    ["--email", options.email, ["compose", "quadlet"], /^[\w.+-]+@[\w.-]+$/],
    ["--internal-ca", options.internalCa, ["compose", "quadlet"]],
    ["--issuer", options.issuer, ["kubernetes"], /^[a-z0-9][a-z0-9.-]*$/],
    ["--pull-secret", options.pullSecret, ["kubernetes"], /^[a-z0-9]([a-z0-9.-]{0,251}[a-z0-9])?$/],
    ["--replicas", options.replicas, ["compose", "kubernetes"]],
  ];
  for (const [flag, value, kinds, shape] of rules) {
    if (value === undefined) continue;
    if (!kinds.includes(kind)) throw new UserError(`${flag} is for ${kinds.join(" and ")}.`, "leave it out.");
    if (typeof value === "string" && !shape?.test(value)) {
      throw new UserError(`${flag} cannot be ${JSON.stringify(value)}.`, "check it for spaces and stray characters.");
    }
  }
  if (options.nginxProxy && options.internalCa) {
    throw new UserError("--internal-ca is for Caddy, which --nginx-proxy replaces.", "leave out one of them.");
  }
}

/** An env file that was copied and half edited would have two sites take one bucket from each other. */
function refuseClashes(sites: Deployment[]): void {
  const owners = new Map<string, Deployment>();
  for (const site of sites) {
    const store = (name: string): string =>
      `the bucket ${site.plain[`${name}_BUCKET`]?.replace(/\/+$/, "")} at ${site.plain[`${name}_ENDPOINT`] ?? "AWS"}`;
    const claims = [
      ...["", "-mariadb", "-redis"].map((suffix) => `the name ${site.name}${suffix}`),
      ...site.hosts.map((host) => `the address ${host}${site.url.port && `:${site.url.port}`}`),
      ...["LITESTREAM", "UPLOADS"].map(store),
    ];
    for (const claim of claims) {
      const owner = owners.get(claim) ?? site;
      if (owner !== site)
        throw new UserError(`${owner.name} and ${site.name} both have ${claim}.`, "give each its own.");
      owners.set(claim, site);
    }
  }
}

function warnOfAddresses(kind: Kind, { name, image, plain }: Deployment, report: Report): void {
  if (kind === "kubernetes" && image.startsWith("localhost/")) {
    report.warn(`A cluster cannot pull ${image}. Push it to a registry, and give that name as --image.`);
  }
  for (const variable of ["LITESTREAM_ENDPOINT", "UPLOADS_ENDPOINT", "WORDPRESS_DB_HOST"]) {
    if (!/^(\w+:\/\/)?(localhost|127\.[\d.]+|\[::1\])([:/]|$)/i.test(plain[variable] ?? "")) continue;
    report.warn(`${variable} of ${name} is ${plain[variable]}, which in a container is the container itself.`);
  }
}
