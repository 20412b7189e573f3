import { type Env, loadEnv, setting } from "../host/env.ts";
import { UserError } from "../host/errors.ts";

/** The settings of a site whose database is in the bucket. What the bucket holds of a site on MySQL is out of date. */
export async function loadSqliteEnv(file: string | undefined): Promise<Env> {
  const env = await loadEnv(file);
  if (setting(env, "WORDPRESS_DB_HOST") === undefined) return env;
  throw new UserError(
    "WORDPRESS_DB_HOST is set, so the site's database is on a MySQL server, and this command knows only the bucket's.",
    "use that server's own tools. To look at the site as it was on SQLite, leave out WORDPRESS_DB_HOST.",
  );
}
