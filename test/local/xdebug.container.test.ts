import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testEngine } from "../support/engine.ts";
import { testImage } from "../support/site.ts";
import { repository } from "./support.ts";

test("--xdebug stops at a breakpoint in a mounted theme, on a trigger only, and production has no Xdebug", async () => {
  const engine = await testEngine();
  const production = await engine.run(["run", "--rm", "--network=none", "--entrypoint=php", await testImage(), "-m"]);
  expect(production.stdout).toContain("pdo_sqlite");
  expect(production.stdout).not.toMatch(/xdebug/i);

  await using site = await repository();
  site.write("themes/plain/functions.php", "<?php\n$answer = 6 * 7;\nadd_theme_support('menus');\n");
  // A test may listen only on loopback, so the debugger runs in the container, and the host's name leads there.
  const host = engine.name === "podman" ? "host.containers.internal" : "host.docker.internal";
  site.override({ extra_hosts: [`${host}:127.0.0.1`] });
  const { container } = await site.up("--xdebug");

  const file = "/srv/site/wp-content/themes/plain/functions.php";
  const php = ["php", "-d", "xdebug.mode=off", "--", site.url, file, "3", "$answer"];
  const input = readFileSync(new URL("debugger.php", import.meta.url));
  const { untriggered, replies, page } = JSON.parse(
    (await engine.run(["exec", "-i", container, ...php], { input })).stdout,
  );
  expect(untriggered).toBe(false);
  expect(replies[0]).toMatch(/<init .*<engine version="3\./s);
  expect(replies[2]).toMatch(/status="break".*functions\.php" lineno="3"/);
  expect(replies[3]).toContain("<![CDATA[42]]>");
  expect(page).toContain("plain-theme");
}, 900_000);
