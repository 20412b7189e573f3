import { z } from "zod";
import type { Server } from "./server.ts";

/** WordPress's `db_version`, and a digest of each table's definition. */
export const databaseSchema = z.object({ version: z.string(), tables: z.record(z.string(), z.string()) });

export type DatabaseSchema = z.infer<typeof databaseSchema>;

const php = String.raw`
  global $wpdb;
  $tables = [];
  foreach ($wpdb->get_col('SHOW TABLES') as $name) {
    $definition = $wpdb->get_var($wpdb->prepare('SHOW CREATE TABLE %i', $name), 1);
    $tables[$name] = substr(md5(preg_replace('/ AUTO_INCREMENT=\d+/', '', (string) $definition)), 0, 12);
  }
  echo "\nschema:", json_encode(['version' => (string) get_option('db_version'), 'tables' => $tables]), "\n";`;

/** As the live container has it, or undefined if that does not run. */
export async function readSchema(server: Server, name: string): Promise<DatabaseSchema | undefined> {
  const { stdout } = await server.start(["wp", name, "--skip-plugins", "--skip-themes", "eval", php], "", {});
  const json = /^schema:(.*)$/m.exec(stdout)?.[1];
  return json === undefined ? undefined : databaseSchema.parse(JSON.parse(json));
}

/** Each as a phrase. */
export function schemaChanges(then: DatabaseSchema, now: DatabaseSchema): string[] {
  const changes =
    then.version === now.version ? [] : [`WordPress's database version went from ${then.version} to ${now.version}`];
  for (const name of Object.keys({ ...then.tables, ...now.tables }).sort()) {
    if (!Object.hasOwn(then.tables, name)) changes.push(`the table ${name} is new`);
    else if (!Object.hasOwn(now.tables, name)) changes.push(`the table ${name} is gone`);
    else if (then.tables[name] !== now.tables[name]) changes.push(`the table ${name} has changed`);
  }
  return changes;
}
