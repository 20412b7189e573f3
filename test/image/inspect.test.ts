import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { engineNamed } from "../../host/engine.ts";
import { inspectImage } from "../../image/inspect.ts";
import { folderOf } from "../site/support.ts";

/** Docker 29 is not to be had from Debian 13. These are its answers, as reported, for an image of another platform. */
const docker29 = `#!/bin/sh
case "$*" in
  *--platform=linux/arm64*) echo '[{"Id": "sha256:manifest", "Architecture": "arm64", "Config": {"Labels": {"a": "b"}}}]' ;;
  *--platform*) echo "image with reference a was found but does not provide the specified platform" >&2; exit 1 ;;
  *) echo '[{"Id": "sha256:index", "Architecture": "", "Config": null}]' ;;
esac`;

test.each([undefined, "arm64", "amd64"] as const)("blanks are filled in, with %s preferred", async (preferred) => {
  const bin = folderOf({ docker: docker29 });
  chmodSync(`${bin}/docker`, 0o755);
  const found = await inspectImage(engineNamed("docker", { PATH: `${bin}:${process.env.PATH}` }), "a", preferred);
  expect(found).toMatchObject({ id: "index", architecture: "arm64", labels: { a: "b" } });
});
