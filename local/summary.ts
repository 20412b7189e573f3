import path from "node:path";
import { shellWord } from "../host/words.ts";
import type { Running } from "./up.ts";

/** What a person needs once the stack is up. `siteDir` is as they typed it. */
export function summary({ urls, login, envFile, pulled }: Running, siteDir: string): string[] {
  const site = siteDir === "." ? "" : ` --site ${shellWord(siteDir)}`;
  const env = shellWord(path.relative(".", envFile));
  const users = login ? `as ${login.user}, with the password ${login.password}` : "as one of the site's own users";
  return [
    `Site     ${urls.site}`,
    `Log in   ${urls.site}/wp-admin/ ${users}`,
    `Mail     ${urls.mail ?? "none is sent"}`,
    `Buckets  ${urls.console} (the keys are in ${env})`,
    "",
    pulled
      ? "Production was pulled here, so cron, indexing and requests to other servers are off until dev reset."
      : `Move a site in:  mayfly migrate${site} --env-file ${env} --force --from dump FILE --uploads DIR`,
    `Stop, keeping its data:  mayfly dev down${site}`,
  ];
}
