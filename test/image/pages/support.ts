import { packagePath } from "../../../host/package.ts";
import { waitFor } from "../../support/wait.ts";
import { ask } from "../wordpress/support.ts";

export const quirks = {
  source: packagePath("test/image/pages/quirks.php"),
  target: "/srv/site/wp-content/mu-plugins/quirks.php",
};

export const isHit = ({ headers }: Awaited<ReturnType<typeof ask>>) => headers["cache-status"] === "Mayfly; hit";

/** Visits a page until it comes from the cache. */
export async function stored(site: { port: number }, path: string, headers: Record<string, string> = {}) {
  let last = "";
  async function visit() {
    const answer = await ask(site, path, headers);
    last = `${answer.status} ${JSON.stringify(answer.headers)}`;
    return isHit(answer) ? answer : undefined;
  }
  return waitFor(`${path} to be stored`, visit, 45).catch((error: Error) => {
    throw new Error(`${error.message}. Its last answer: ${last}`);
  });
}

/** Every page expires on the hour, so no test begins just before it. */
export async function clearOfTheHour(): Promise<void> {
  await waitFor("the hour to turn", () => (Date.now() / 1000 + 15) % 3600 > 16);
}
