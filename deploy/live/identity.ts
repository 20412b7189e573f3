import type { Env } from "../../host/env.ts";
import { UserError } from "../../host/errors.ts";
import { siteUrlFromEnv } from "../../host/site-url.ts";
import { addressFromEnv, locationOf } from "../../replica/store.ts";
import type { Identity } from "./hosts-file.ts";

export function identityOf(env: Env, envFile: string): Identity {
  const url = siteUrlFromEnv(env);
  if (url === undefined) throw new UserError(`${envFile} does not set SITENAME.`, "add the site's address to it.");
  const store = addressFromEnv(env, "LITESTREAM");
  const provider = store.endpoint === undefined ? "" : ` at ${new URL(store.endpoint).host}`;
  return { url: new URL(url).origin, store: locationOf(store) + provider };
}
