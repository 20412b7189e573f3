import { UserError } from "../../host/errors.ts";
import { fetchPage, statusOf } from "./page.ts";
import type { Sites } from "./site.ts";

/** Refuses two addresses from `verify`'s options whose comparison could prove nothing. */
export async function checkHomes(sites: Sites): Promise<void> {
  if (sites.old.url === sites.new.url) {
    throw new UserError(
      `The old and the new site are both at ${sites.old.url}, so it would be compared with itself.`,
      "run the new site at an address of its own first, and give that with --url.",
    );
  }
  for (const which of ["old", "new"] as const) {
    const { url } = sites[which];
    const home = await fetchPage(sites[which], "/");
    const [site, option] = [`The ${which} site, ${url},`, which === "old" ? "--against" : "--url"];
    if (home.status === 0 || (which === "old" && home.status >= 400)) {
      throw new UserError(`${site} gives ${statusOf(home)}.`, `check ${option}, and that the site is up.`);
    }
    if (home.location && !home.location.startsWith(`${url}/`)) {
      throw new UserError(
        `${site} redirects to ${home.location}.`,
        `give ${option} the address at which that site serves its own pages.`,
      );
    }
  }
}
