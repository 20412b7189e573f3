import { readFileSync } from "node:fs";
import { packagePath } from "../../host/package.ts";

/** What runs on the old machine, as one piece of PHP for `eval`. */
export function remoteProgram(): string {
  return joined("text channel process files find database dump-reader digest witness dump site main");
}

/** The part that defines `printConfig`, which runs in a process of its own. */
export function configProgram(): string {
  return joined("text config");
}

function joined(names: string): string {
  const read = (name: string): string => readFileSync(packagePath(`migrate/vm/remote/${name}.php`), "utf8");
  return names.replace(/\S+/g, (name) => read(name).replace("<?php", ""));
}
