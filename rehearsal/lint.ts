import { counted } from "../host/words.ts";
import { inWebRoot, isSame, ownerOf } from "./culprit.ts";
import type { Finding } from "./finding.ts";
import { broughtFolder } from "./sandbox/container.ts";
import type { Sandbox } from "./sandbox/sandbox.ts";

export interface Lint {
  files: number;
  errors: { message: string; file: string; line: number }[];
}

/** Has the image's PHP compile each file of the active plugins and themes. */
export async function lint({ container, copy }: Sandbox): Promise<Lint> {
  const folders = [...copy.plugins.map((name) => `plugins/${name}`), ...copy.themes.map((name) => `themes/${name}`)];
  const paths = [...new Set([...folders, "mu-plugins"])].map((folder) => `/srv/site/wp-content/${folder}`);
  return JSON.parse(await container.exec(["php", `${broughtFolder}/lint.php`, ...paths])) as Lint;
}

/** A file that no page loaded is only a warning: sound plugins carry files for other versions of PHP. */
export function lintFindings({ errors }: Lint, seen: readonly Finding[]): Finding[] {
  const unseen = errors
    .filter(({ file, line }) => !seen.some(({ problem }) => problem.includes(`${inWebRoot(file)}:${line}`)))
    .sort((a, b) => a.file.localeCompare(b.file));
  const findings: Finding[] = [];
  for (const { message, file, line } of unseen) {
    const culprit = ownerOf(file);
    if (!culprit || findings.some((each) => isSame(each.culprit, culprit))) continue;
    const count = unseen.filter((each) => isSame(ownerOf(each.file) ?? culprit, culprit)).length;
    findings.push({
      kind: "syntax",
      severity: "warning",
      culprit,
      where: [],
      problem: `PHP cannot compile ${counted(count, "file")} that no visited page loaded. ${inWebRoot(`${file}:${line}`)} has: ${message}`,
      try: "update it if you can. Whatever needs such a file will fail.",
    });
  }
  return findings;
}
