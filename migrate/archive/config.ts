import { readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { getPHPLoaderModule } from "@php-wasm/node-8-4";
import { loadPHPRuntime, PHP, PHPExecutionFailureError, setPhpIniEntries } from "@php-wasm/universal";
import { type Config, knownConstants, unknownHost } from "../code/config.ts";
import { configProgram } from "../vm/remote-code.ts";
import { locate, virtualRoot } from "./disk.ts";

const sandbox = {
  allow_url_fopen: "0",
  short_open_tag: "1",
  disable_functions:
    "exec,system,passthru,shell_exec,popen,proc_open,mail,fsockopen,pfsockopen,stream_socket_client,curl_init",
  disable_classes: "mysqli,PDO",
};

/**
 * Runs the archive's wp-config.php, if it has one, in PHP compiled to WebAssembly. That PHP sees none of this
 * machine's files, only copies of those that lie beside wp-config.php or that it asks for.
 */
export async function readConfig(top: string, root: string): Promise<Config | undefined> {
  const here = posix.join(virtualRoot, root);
  const folders = root === "" ? [here] : [here, posix.dirname(here)];
  const config = folders.map((folder) => `${folder}/wp-config.php`).find((file) => locate(top, root, file));
  if (!config) return undefined;

  using php = new PHP(await loadPHPRuntime(await getPHPLoaderModule(), { processId: 1 }));
  await setPhpIniEntries(php, sandbox);
  const copy = (file: string): boolean => {
    const from = locate(top, root, file);
    if (!from || php.fileExists(file) || !statSync(from).isFile() || statSync(from).size > 2e7) return false;
    php.mkdir(posix.dirname(file));
    php.writeFile(file, readFileSync(from));
    return true;
  };
  php.mkdir(here);
  for (const folder of folders) {
    const local = locate(top, root, folder);
    for (const name of local ? readdirSync(local) : []) {
      if (/\.(php|inc|ini|json)$|^\.env/.test(name)) copy(`${folder}/${name}`);
    }
  }
  const site = { config, root: here, served: posix.dirname(config), host: unknownHost, env: {} };
  for (;;) {
    const result = await run(php, site);
    // A path of the old machine's is matched loosely, which is too bold for a file that was only asked about.
    const wanted = [...result.unread, ...result.sought.filter((file) => file.startsWith(`${virtualRoot}/`))];
    const copied = wanted.filter((file) => copy(posix.resolve(here, file)));
    if (copied.length === 0) return { ...result, constants: knownConstants(result.constants) };
  }
}

async function run(php: PHP, site: object): Promise<Config> {
  const argument = Buffer.from(JSON.stringify(site)).toString("base64");
  const code = `<?php ${configProgram()} printConfig(json_decode(base64_decode('${argument}'), true));`;
  const { text } = await php.run({ code }).catch((error: unknown) => {
    if (error instanceof PHPExecutionFailureError) return error.response;
    throw error;
  });
  const printed = /\0(\{[^\0]*\})\0/.exec(text)?.[1];
  if (printed) return JSON.parse(printed) as Config;
  return { constants: {}, tablePrefix: null, finished: false, unread: [], sought: [], vendor: null, failedAt: null };
}
