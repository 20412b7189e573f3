// `pnpm bench first-run [COMMIT]...` times `scripts/demo` as on a new machine: in a new clone, with empty caches and an
// empty podman store. What apt installs on the machine itself, such as podman, is there already and is not counted.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { temporaryFolder } from "../host/cleanup.ts";
import { packagePath } from "../host/package.ts";
import { defaultPort, nextFreePort } from "../local/ports.ts";

export async function run(commits: string[]): Promise<void> {
  console.log("| Commit | Elapsed | CPU |\n|---|---|---|");
  for (const commit of commits.length > 0 ? commits : ["HEAD"])
    console.log(`| ${commit} | ${await timeDemo(commit)} |`);
}

async function timeDemo(commit: string): Promise<string> {
  using folder = temporaryFolder();
  const [clone, times] = [path.join(folder.path, "mayfly"), path.join(folder.path, "times")];
  const { stdout: id } = await execa("git", ["rev-parse", "--verify", commit], { cwd: packagePath() });
  await execa("git", ["clone", "--shared", "--no-checkout", packagePath(), clone]);
  const inClone = execa({ cwd: clone, env: emptyCaches(folder.path) });
  await inClone("git", ["checkout", id]);
  const timed = `TIMEFORMAT='%0R %0U %0S'; { time scripts/demo --port "$1" >&3 2>&3; } 3>&2 2>"$2"; cat "$2"`;
  try {
    const port = String(await nextFreePort(defaultPort));
    const { stdout } = await inClone("bash", ["-ec", timed, "bash", port, times], { stderr: "inherit" });
    const [elapsed, user = 0, system = 0] = stdout.split(" ").map(Number);
    return `${elapsed} s | ${user + system} s`;
  } finally {
    await inClone("scripts/mayfly", ["dev", "reset", "--force", "--site", "examples/brochure"], { reject: false });
    // Those of its own store. Without root, their files cannot be deleted in any other way.
    await inClone("podman", ["rmi", "--all", "--force"]);
  }
}

function emptyCaches(folder: string): Record<string, string> {
  const storage = path.join(folder, "storage.conf");
  const roots = ["graphroot", "runroot"].map((name) => `${name} = ${JSON.stringify(path.join(folder, name))}`);
  const overlay = ["[storage.options.overlay]", 'skip_mount_home = "true"'];
  writeFileSync(storage, ["[storage]", 'driver = "overlay"', ...roots, ...overlay, ""].join("\n"));
  const caches = "MAYFLY_CACHE XDG_CACHE_HOME GOCACHE GOMODCACHE PIP_CACHE_DIR npm_config_cache npm_config_store_dir";
  return {
    ...Object.fromEntries(caches.split(" ").map((name) => [name, path.join(folder, name)])),
    CONTAINERS_STORAGE_CONF: storage,
    GOFLAGS: "-modcacherw",
    MAYFLY_ENGINE: "podman",
  };
}
