import { type Certificates, caddyfile, caddyImage, caddyPorts } from "./caddy.ts";
import {
  type Deployment,
  environmentOf,
  type Files,
  healthCommand,
  memoryMegabytes,
  secretsMount,
  stopSeconds,
} from "./deployment.ts";

const heading = "# Written by `mayfly manifest quadlet`, for podman 5 and later.\n";

/** A container and a network for each site, and Caddy on all of those networks. */
export function quadletFiles(sites: Deployment[], certificates: Certificates): Files {
  const files: Files = { "caddy.container": caddyUnit(sites), Caddyfile: caddyfile(sites, certificates) };
  for (const site of sites) {
    files[`${site.name}.container`] = siteUnit(site);
    files[`${site.name}.network`] = `${heading}[Network]\nOptions=isolate=true\n`;
  }
  return files;
}

function siteUnit(site: Deployment): string {
  const hasSecrets = Object.keys(site.secrets).length > 0;
  return unit(`The site ${site.url.origin}`, memoryMegabytes, [
    `ContainerName=${site.name}`,
    `Image=${site.image}`,
    `Network=${site.name}.network`,
    ...Object.entries(environmentOf(site)).map(([name, value]) => `Environment=${quoted(`${name}=${value}`)}`),
    ...(hasSecrets ? [`Volume=./secrets/${site.name}:${secretsMount}:ro,Z`] : []),
    `HealthCmd=${JSON.stringify(healthCommand)}`,
    "HealthStartPeriod=5m",
    "# Do not add HealthOnFailure: a displaced container is unready on purpose, and a restart would take the site back.",
  ]);
}

function caddyUnit(sites: Deployment[]): string {
  return unit("Caddy, in front of the sites", 256, [
    "ContainerName=caddy",
    `Image=${caddyImage}`,
    "Exec=caddy run --adapter caddyfile --config /etc/caddy/Caddyfile",
    ...sites.map(({ name }) => `Network=${name}.network`),
    ...caddyPorts(sites).map((port) => `PublishPort=${port}:${port}`),
    "Environment=XDG_DATA_HOME=/data",
    "Volume=./Caddyfile:/etc/caddy/Caddyfile:ro,Z",
    "Volume=caddy:/data",
    "AddCapability=NET_BIND_SERVICE",
  ]);
}

function unit(description: string, megabytes: number, container: string[]): string {
  const sections = {
    Unit: [`Description=${description}`],
    Container: [
      ...container,
      "ReadOnly=true",
      "DropCapability=all",
      "NoNewPrivileges=true",
      `StopTimeout=${stopSeconds}`,
      `PodmanArgs=--memory=${megabytes}m`,
    ],
    // The first start may have an image to pull.
    Service: ["Restart=always", "RestartSec=5", "TimeoutStartSec=600", `TimeoutStopSec=${stopSeconds + 15}`],
    Install: ["WantedBy=default.target"],
  };
  const texts = Object.entries(sections).map(([name, lines]) => `[${name}]\n${lines.join("\n")}\n`);
  return heading + texts.join("\n");
}

/** To systemd, % begins a specifier and $ a variable. */
function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replace(/[%$]/g, "$&$&")}"`;
}
