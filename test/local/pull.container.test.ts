import { readFileSync } from "node:fs";
import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { loadState, saveState } from "../../local/state.ts";
import { keyPolicies } from "../../operate/policies.ts";
import { storesFromEnv } from "../../replica/stores.ts";
import { mayfly } from "../support/cli.ts";
import { testEngine } from "../support/engine.ts";
import { keyUnder } from "../support/minio-keys.ts";
import { startMinio } from "../support/minio.ts";
import { testImage } from "../support/site.ts";
import { repository, text } from "./support.ts";

const oldSite = packagePath("examples/brochure/old-site");

/** Passes reads on to the store, and refuses and notes all else: a write that the keys refused might go unseen. */
async function readOnly(port: number) {
  const refused: string[] = [];
  const server = createServer((incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    if (method !== "GET" && method !== "HEAD")
      return void (refused.push(`${method} ${path}`), outgoing.writeHead(403).end());
    request({ host: "127.0.0.1", port, method, path, headers }, (answer) => {
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers));
    }).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { endpoint, refused, [Symbol.dispose]: () => void server.close() };
}

test("pull makes a harmless local copy of production, beside another stack, and only reads", async () => {
  await testImage(packagePath("examples/brochure"));
  await using minio = await startMinio();
  const stores = await minio.stores();
  const env = { ...stores.env, SITENAME: "https://live.example.org" };
  const dump = ["--from", "dump", `${oldSite}/database.sql`, "--uploads", `${oldSite}/uploads`];
  expect(
    await mayfly(["migrate", "--no-rehearse", "--site", packagePath("examples/brochure"), ...dump], { env }),
  ).toMatchObject({
    exitCode: 0,
  });
  await stores.replica.write("wp/files/.writable/wp-content/gallery/a.txt", "kept");
  using production = await readOnly(minio.port);

  await using neighbour = await repository();
  await neighbour.up();
  await using site = await repository({ from: "examples/brochure" });
  // Nothing but the pull itself is to keep this site from calling out.
  site.write(
    "mayfly.yaml",
    "name: brochure\nthemes: [./themes/brochure]\nconstants: { WP_ACCESSIBLE_HOSTS: pay.example.org }\nwritable: [wp-content/gallery]\n",
  );
  site.write("compose.dev.yml", "# Nothing yet\n");
  const keys = await keyUnder(minio, "LITESTREAM", keyPolicies(storesFromEnv(env)).readOnly);
  // The public store's address is enough: it needs no keys, and its public URL follows from it.
  const { UPLOADS_BUCKET, UPLOADS_ENDPOINT, LITESTREAM_BUCKET } = env;
  const addresses = { UPLOADS_BUCKET, UPLOADS_ENDPOINT, LITESTREAM_BUCKET, LITESTREAM_ENDPOINT: production.endpoint };
  const settings = Object.entries({ ...addresses, ...keys });
  site.write("live.env", settings.map(([name, value]) => `${name}=${value}\r\n`).join(""));
  // As after `dev --profile mariadb`. The copy is a SQLite database, so the pull must leave that profile.
  await saveState({ ...(await loadState(site.dir)), profiles: ["mariadb"] });
  const pull = ["pull", "--env-file", "live.env", "--port", String(site.port)];

  expect(await site.dev(...pull, "--dry-run")).toContain("would become the local site");
  const { running } = JSON.parse(await site.dev(...pull, "--json"));
  expect(running).toMatchObject({ pulled: true, login: null });
  const probe = "echo (new WP_Http())->block_request('https://pay.example.org/') ? 'blocked' : 'open';";
  expect(await site.dev("wp", "eval", probe)).toBe("blocked");

  const front = await fetch(site.url);
  const html = await front.text();
  expect(html).toContain(`<a href="${site.url}/visit/">come and dig</a>`);
  expect(html).not.toContain("live.example.org");
  expect(front.headers.get("x-robots-tag")).toContain("noindex");
  const picture = await fetch(/<img[^>]* src="([^"]+)"/.exec(html)![1]!);
  expect(picture.url).toBe(`${env.UPLOADS_PUBLIC_URL}/uploads/2026/04/riverbank.jpg`);
  expect(Buffer.from(await picture.arrayBuffer())).toEqual(readFileSync(`${oldSite}/uploads/2026/04/riverbank.jpg`));
  expect(await text(`${site.url}/wp-content/gallery/a.txt`)).toBe("kept");
  expect(await text(neighbour.url)).toContain("plain-theme");

  await site.dev("wp", "option", "update", "blogname", "Only here");
  expect((await site.mayfly(["dev", ...pull])).stderr).toContain("Try: add --force");
  const again = await site.up();
  expect(await text(site.url)).toContain("Only here");
  const container = (await (await testEngine()).run(["inspect", again.container])).stdout;
  expect(container).toContain("MAYFLY_CRON=false");
  expect(container).not.toContain(keys.LITESTREAM_SECRET_ACCESS_KEY);
  expect(production.refused).toEqual([]);
}, 900_000);
