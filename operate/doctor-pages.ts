import { readRecord } from "../replica/record-store.ts";
import type { Store } from "../replica/store.ts";
import { fetchAnonymously } from "./anonymous-fetch.ts";
import { check, ok, problem, warning, type Check, type Verdict } from "./checks.ts";

const findTheCause = "mayfly rehearse names the cause, and so does the container's log.";

/** Fetches the two pages that a site cannot do without. */
export async function checkPages(siteUrl: string, store: Store): Promise<Check[]> {
  return [
    await check("Front page", async () => {
      const verdict = await loads(`${siteUrl}/`);
      const fault = (await readRecord(store))?.record.current?.fault;
      return fault && verdict.result === "problem"
        ? { ...verdict, detail: `${verdict.detail}\nAt the container's start: ${fault}.` }
        : verdict;
    }),
    await check("Login page", () => loads(`${siteUrl}/wp-login.php`)),
  ];
}

async function loads(url: string): Promise<Verdict> {
  const { status, text } = await fetchAnonymously(url);
  if (status >= 500) return problem(`${url} responds with HTTP ${status}.`, findTheCause);
  if (status >= 400) {
    return warning(`${url} responds with HTTP ${status}.`, "nothing, if a plugin or a password hides it on purpose.");
  }
  if (text.trim() === "") return problem(`${url} is blank.`, findTheCause);
  return ok(`${url} loads`);
}
