import { expect, test } from "vitest";
import { mayfly } from "../../support/cli.ts";

test.each([
  ["vm me@old", "Error: --from vm takes no file.\nTry: give the machine as --host"],
  ["vm --uploads media", "Error: --uploads is for --from dump, not vm."],
  ["archive site.zip --host me@old", "Error: --host is for --from vm, not archive."],
  ["archive", "Error: --from archive takes a backup."],
])("migrate --from %s is refused before anything is reached", async (args, message) => {
  const result = await mayfly(["migrate", "--from", ...args.split(" ")]);
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(message) });
});
