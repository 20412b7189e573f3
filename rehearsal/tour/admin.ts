import { theSite } from "../finding.ts";
import type { Reply, Step } from "./browser.ts";
import { readMarkup } from "./markup.ts";
import type { Tour } from "./tour.ts";

/** What Administrator.php gives. The URLs that write have their nonces. */
interface Session {
  cookie: string;
  dashboards: string[];
  /** The edit screen of one post of each type. */
  editors: string[];
  save: string;
  upload: string;
  /** A JPEG, in base64. */
  picture: string;
}

/** Logs in, opens each screen in the menu, saves a post and uploads a picture. Gives how many screens it opened. */
export async function visitAdmin(tour: Tour, home: string): Promise<number> {
  const task = { name: "log-in" };
  const session = await tour.perform<Session | null>({ url: `${home}?rehearsal`, title: "logging in", task });
  if (session === null) noteUntried(tour, "the site has no administrator");
  if (!session) return 0;
  const headers = { cookie: session.cookie };
  const stepTo = (url: string): Step => ({ url, init: { headers }, isAside: /[?&]page=/.test(url) });

  const menus: string[] = [];
  for (const dashboard of session.dashboards) menus.push(...(await menuOf(tour, stepTo(dashboard))));
  if (menus.length === 0) return 0;
  const isScreen = (url: string): boolean => tour.browser.sandbox.reaches(url) && !/nonce=|logout/.test(url);
  const screens = [...new Set([...menus, ...session.editors])].filter(isScreen);
  await tour.visitAll(screens.map(stepTo));

  const post = new URLSearchParams({ title: "Rehearsal", content: "<p>Saved in a rehearsal.</p>", status: "publish" });
  await write(tour, { url: session.save, title: "saving a post", init: { method: "POST", headers, body: post } });
  const form = new FormData();
  form.set("action", "upload-attachment");
  form.set("async-upload", new File([Buffer.from(session.picture, "base64")], "rehearsal.jpg", { type: "image/jpeg" }));
  await write(tour, {
    url: session.upload,
    title: "uploading a picture",
    init: { method: "POST", headers, body: form },
  });
  return screens.length;
}

async function menuOf(tour: Tour, dashboard: Step): Promise<string[]> {
  let last: Reply | undefined;
  // A plugin may take the first visit to its welcome screen, which has no menu.
  for (const url of [dashboard.url, dashboard.url, new URL("profile.php", dashboard.url).href]) {
    last = await tour.visit({ ...dashboard, url });
    const menu = last ? readMarkup(last).menu : [];
    if (menu.length > 0) return menu;
  }
  if (last) noteUntried(tour, `its administrator got no menu, but ${last.status} at ${new URL(last.url).pathname}`);
  return [];
}

async function write(tour: Tour, step: Step & { title: string }): Promise<void> {
  const isDone = ({ status, body }: Reply): boolean => status < 300 && /"id":\d+/.test(body);
  const reply = await tour.visit(step);
  if (!reply || isDone(reply)) return;
  const said = /"message":("(?:[^"\\]|\\.)*")/.exec(reply.body)?.[1] ?? readMarkup(reply).text;
  const sighting = {
    kind: "status",
    severity: "fault",
    culprit: (await tour.blame(step.title, step, isDone)) ?? theSite,
    problem: `An administrator fails at ${step.title}. The response is ${reply.status}: ${said.slice(0, 200)}`,
    try: "try the same in a copy of the site, with mayfly dev pull.",
  } as const;
  tour.findings.add(sighting, step.title);
}

function noteUntried({ findings }: Tour, why: string): void {
  findings.add({
    kind: "status",
    severity: "warning",
    culprit: theSite,
    problem: `wp-admin was not rehearsed: ${why}.`,
    try: "open it yourself in a copy of the site, with mayfly dev pull.",
  });
}
