import path from "node:path";
import { expect, test } from "vitest";
import { folderOf } from "../site/support.ts";
import { startMinio } from "../support/minio.ts";
import { releasedRoot } from "../support/runtime-sql.ts";
import { installEnv, type Site, startSite } from "../support/site.ts";

/** Laid over the test image, these make it the released one, with no second build. */
const releasedFiles = [
  ...["src", "entry", "apache", "autoload.php", "file-functions.php", "streaming.php"].map(
    (name) => `opt/mayfly/${name}`,
  ),
  ...["wp-config.php", "wp-content/db.php"].map((name) => `srv/site/${name}`),
  "usr/local/bin/wp",
];

const query = (site: Site, sql: string) => site.wp("db", "query", "--skip-column-names", sql);

test("a site that the released image can no longer start comes back, and can be rolled back and forward", async () => {
  await using minio = await startMinio();
  const { env } = await minio.stores();
  const root = await releasedRoot(folderOf());
  const mounts = releasedFiles.map((file) => ({ source: path.join(root, file), target: `/${file}` }));

  const address = { SITENAME: "http://site.localhost", MAYFLY_PIN_ADDRESS: "true" };

  async function deploy(image: "released" | "current", sql: string): Promise<string> {
    await using site = await startSite({
      env: { ...env, ...installEnv, ...address },
      mounts: image === "released" ? mounts : [],
    });
    expect((await site.fetch("/")).status).toBe(200);
    const output = await query(site, sql);
    expect(await site.stop()).toBe(0);
    return output.replace(/^Success: .*\n?/gm, "");
  }

  await deploy(
    "released",
    `CREATE TABLE people (name varchar(20) UNIQUE, email varchar(40), CHECK (email REGEXP '@'));
    INSERT INTO people VALUES ('Émile', 'a@example.org'), ('émile', 'b@example.org')`,
  );
  const twins = "SELECT COUNT(*) FROM people WHERE name = 'emile'";
  expect(await deploy("current", `CREATE VIEW names AS SELECT name FROM people; ${twins}`)).toBe("2");
  const rollback =
    "ALTER TABLE people ADD COLUMN n int; INSERT INTO people (name) VALUES ('Zoë'); SELECT COUNT(*) FROM people";
  expect(await deploy("released", rollback)).toBe("3");
  expect(await deploy("current", "SELECT name FROM names WHERE name = 'zoe'")).toBe("Zoë");
});
