import type { CarryContext } from "./carry.ts";
import { vendorDenial } from "./composer.ts";
import { fileContents } from "./contents.ts";
import { carryHtaccess } from "./htaccess.ts";
import { subfolderRedirects } from "./subfolder.ts";

/** The redirects of the site's .htaccess become apache.conf. */
export async function carryRedirects(carrying: CarryContext, htaccess: string): Promise<void> {
  const { site, repository } = carrying;
  const { lines, dropped } = carryHtaccess(htaccess, site.layout.url);
  lines.push(...subfolderRedirects(carrying));
  const moved = site.layout.movedContentPath;
  if (moved && /^[\w/.-]+$/.test(moved)) lines.push(`RedirectMatch 301 ^${moved}/(.+)$ /wp-content/$1`);
  const ownFolder = site.layout.root.slice(site.layout.webRoot.length);
  if (/^[\w/-]+$/.test(ownFolder)) lines.push(`RedirectMatch 301 ^${ownFolder}/(wp-(?:admin|login).*)$ /$1`);
  if (site.vendor) lines.push(vendorDenial);
  if (dropped.some((name) => /^((AuthType|Require|Deny)$|<Require(All|Any|None)\b)/i.test(name))) {
    repository.warnings.push(
      "The old .htaccess limits who may see the site. The new site is open to all: put such rules in apache.conf.",
    );
  }
  if (dropped.length > 0) {
    repository.warnings.push(`Only redirects and rewrites were taken from .htaccess, and not: ${dropped.join(", ")}.`);
  }
  if (lines.length === 0) return;
  repository.set(["apache"], "./apache.conf");
  const text = `# Redirects and rewrites, from the old site's .htaccess and for what has moved.\n${lines.join("\n")}\n`;
  await repository.copy("apache.conf", fileContents(Buffer.from(text)));
}
