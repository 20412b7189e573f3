import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { cachePath } from "../../host/cache.ts";
import { temporaryFolder } from "../../host/cleanup.ts";
import { packagePath } from "../../host/package.ts";
import { onPath } from "../../host/programs.ts";
import { afterExit, startDaemon } from "../support/daemon.ts";

export const canMakeUser = process.getuid?.() === 0 && ["podman", "newuidmap"].every(onPath);

const [name, uid] = ["mayfly-test", 61_234];

/** The user exists only in these namespaces, and all of its processes and mounts end with them. */
const namespaces = ["unshare", "--mount", "--pid", "--fork", "--mount-proc", "--kill-child"];
const start = `
  cd "$1"
  for file in passwd group subuid subgid; do mount --bind "etc/$file" "/etc/$file"; done
  mount -t tmpfs tmpfs /dev/shm
  mount --bind -o ro "$2" mayfly
  mount --bind -o ro "$3" bin/node
  for part in "$4"/*/; do
    case $part in */podman/) continue ;; esac
    mount --mkdir --bind -o ro "$part" ".cache/mayfly/$(basename "$part")"
  done
  mount --make-rshared /
  touch ready
  sleep infinity & wait`;

/**
 * Someone who is not root, with an empty podman store. Mayfly, Node and what is in the cache now are lent read-only,
 * since the originals may lie in root's home. `cli` runs Mayfly as that user, in the caller's working folder.
 */
export async function makeUser() {
  const home = temporaryFolder();
  afterExit('sleep 1; rm -rf "$1"', [home.path]);
  const at = (file: string) => path.join(home.path, file);
  for (const folder of ["etc", "bin", "mayfly", "run", "tmp", ".cache/mayfly", ".config/containers"]) {
    mkdirSync(at(folder), { recursive: true, mode: 0o700 });
  }
  const files = {
    "etc/passwd": `${readFileSync("/etc/passwd", "utf8")}${name}:x:${uid}:${uid}::${home.path}:/bin/sh\n`,
    "etc/group": `${readFileSync("/etc/group", "utf8")}${name}:x:${uid}:\n`,
    "etc/subuid": `${name}:2000000:65536\n`,
    "etc/subgid": `${name}:2000000:65536\n`,
    "bin/node": "",
    // Debian 12's default, vfs, copies the whole image for each layer and container.
    ".config/containers/storage.conf": '[storage]\ndriver = "overlay"\n',
  };
  for (const [file, text] of Object.entries(files)) writeFileSync(at(file), text, { mode: 0o644 });
  await execa("chown", ["-R", `${uid}:${uid}`, home.path]);

  const lent = [packagePath("."), process.execPath, cachePath()];
  const holder = await startDaemon([...namespaces, "sh", "-ec", start, "sh", home.path, ...lent], {
    orphanSignal: "KILL",
    ready: () => readFileSync(at("ready")),
  });
  const env = {
    HOME: home.path,
    XDG_RUNTIME_DIR: at("run"),
    TMPDIR: at("tmp"),
    PATH: "/usr/local/bin:/usr/bin:/bin",
    MAYFLY_SOURCES: "packages",
    AWS_EC2_METADATA_DISABLED: "true",
  };
  const enter = [
    `exec nsenter --mount=/proc/${holder.pid}/ns/mnt --pid=/proc/${holder.pid}/ns/pid_for_children`,
    `setpriv --reuid=${uid} --regid=${uid} --clear-groups env --ignore-environment --chdir="$PWD" "$@"`,
  ];
  const as = ["sh", "-c", enter.join(" "), "sh", ...Object.entries(env).map((pair) => pair.join("="))];
  return {
    uid,
    cli: [...as, at("bin/node"), "--", at("mayfly/dist/scripts/cli.js")],
    /** Makes a folder this user's own, and closed to everyone else. */
    async give(folder: string): Promise<void> {
      await execa("chown", ["-R", `${uid}:${uid}`, folder]);
      await execa("chmod", ["-R", "go=", folder]);
    },
    async [Symbol.asyncDispose]() {
      await holder.stop();
      home[Symbol.dispose]();
    },
  };
}
