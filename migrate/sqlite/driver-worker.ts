import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { getPHPLoaderModule } from "@php-wasm/node-8-4";
import { loadPHPRuntime, PHP } from "@php-wasm/universal";
import type { Outcome } from "./driver.ts";

const script = `<?php

declare(strict_types=1);

require '/driver/load.php';

$driver = new WP_MySQL_On_SQLite(
    'mysql-on-sqlite:path=/schema.sqlite;dbname=wordpress',
    options: ['sqlite_journal_mode' => 'MEMORY', 'sqlite_synchronous' => 'OFF'],
);
// As WordPress has it. Without this, the driver takes no index for unique.
$driver->setAttribute(PDO::ATTR_STRINGIFY_FETCHES, true);
$driver->query("SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'");

$errors = [];
foreach (json_decode(file_get_contents('/statements.json')) as $statement) {
    try {
        $driver->query($statement);
        $errors[] = null;
    } catch (Throwable $error) {
        $errors[] = $error->getMessage();
    }
}
file_put_contents('/errors.json', json_encode($errors, JSON_INVALID_UTF8_SUBSTITUTE));
`;

// PHP runs for about a second, and V8 would spend longer than that, and 80 MB, on optimising it.
setFlagsFromString("--no-wasm-dynamic-tiering");
setFlagsFromString("--no-wasm-tier-up");

const php = new PHP(await loadPHPRuntime(await getPHPLoaderModule(), { processId: 1 }));
const library = path.join(workerData as string, "wp-includes/database");
for (const file of readdirSync(library, { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".php"),
)) {
  const target = path.posix.join("/driver", ...file.split(path.sep));
  php.mkdir(path.posix.dirname(target));
  php.writeFile(target, readFileSync(path.join(library, file)));
}

async function run(statements: string[]): Promise<Outcome> {
  php.writeFile("/schema.sqlite", "");
  php.writeFile("/statements.json", JSON.stringify(statements));
  await php.run({ code: script });
  const errors = JSON.parse(php.readFileAsText("/errors.json")) as Outcome["errors"];
  return { errors, database: php.readFileAsBuffer("/schema.sqlite") };
}

// Compiles what it will need while the dump is still being read.
await run(["CREATE TABLE warm (id int AUTO_INCREMENT, name text, PRIMARY KEY (id), KEY (name(9)))"]);

parentPort!.on(
  "message",
  (statements: string[]) => void run(statements).then((outcome) => parentPort!.postMessage(outcome)),
);
