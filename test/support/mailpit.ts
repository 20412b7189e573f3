import { terminalReport } from "../../host/report.ts";
import { mailpitBinary } from "../../local/mailpit.ts";
import { startDaemon } from "./daemon.ts";
import { freePort } from "./ports.ts";
import { waitFor } from "./wait.ts";

interface Mailbox {
  Name: string;
  Address: string;
}

export interface Mail {
  ID: string;
  From: Mailbox;
  To: Mailbox[];
  Subject: string;
  Text: string;
  HTML: string;
}

/** A real mail server on loopback. `args` are Mailpit's own, such as `--smtp-auth-file`. */
export async function startMailpit(args: string[] = []) {
  const binary = await mailpitBinary(terminalReport());
  const [smtpPort, webPort] = [await freePort(), await freePort()];
  const url = `http://127.0.0.1:${webPort}`;
  const addresses = ["--smtp", `127.0.0.1:${smtpPort}`, "--listen", `127.0.0.1:${webPort}`];
  const server = await startDaemon([binary, ...addresses, "--disable-version-check", "--smtp-disable-rdns", ...args], {
    ready: async () => (await fetch(`${url}/readyz`)).ok,
  });
  // On SIGTERM it removes its temporary database.
  const stop = () => server.stop("SIGTERM");
  return { url, smtpPort, smtpUrl: `smtp://127.0.0.1:${smtpPort}`, ...inbox(url), stop, [Symbol.asyncDispose]: stop };
}

/** The mail held by the Mailpit whose web page is at `url`. */
export function inbox(url: string) {
  const api = async <T>(path: string) => (await (await fetch(`${url}/api/v1/${path}`)).json()) as T;

  async function messages(): Promise<Mail[]> {
    const list = await api<{ messages: { ID: string }[] }>("messages");
    return Promise.all(list.messages.map(({ ID }) => api<Mail>(`message/${ID}`)));
  }

  const waitForMail = (subject: string) =>
    waitFor(`a mail about "${subject}"`, async () => (await messages()).find((mail) => mail.Subject.includes(subject)));
  return { messages, waitForMail };
}
