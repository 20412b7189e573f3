import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { keyOf } from "../../host/digest.ts";
import { packagePath } from "../../host/package.ts";

const state = "/var/lib/mayfly-server";

/**
 * Where deploy/server/ goes on a server, and a script for `sh` that puts it there. Its folder is named after its
 * contents, so each site runs the program of the Mayfly that deployed it.
 */
export function serverProgram(): { file: string; installer: string } {
  const source = packagePath("deploy/server");
  const files = readdirSync(source)
    .sort()
    .map((name) => [name, readFileSync(path.join(source, name), "utf8").replaceAll("\r\n", "\n")] as const);
  const folder = `${state}/programs/${keyOf(files).slice(0, 16)}`;
  const installer = [
    'become=; [ "$(id -u)" = 0 ] || become="sudo -n"',
    `$become sh -e <<'END' && printf '\\nmayfly:installed %s\\n' "$become"`,
    `umask 077; mkdir -p ${state}/programs`,
    `if [ -d ${folder} ]; then touch ${folder}; exit; fi`,
    `draft=$(mktemp -d ${state}/programs/draft.XXXXXX); cd "$draft"`,
    ...files.map(([name, text]) => `echo ${Buffer.from(text).toString("base64")} | base64 -d >${name}`),
    // Another deploy may have got there first.
    `chmod +x main.sh; mv -T "$draft" ${folder} || [ -d ${folder} ]`,
    "END\n",
  ];
  return { file: `${folder}/main.sh`, installer: installer.join("\n") };
}
