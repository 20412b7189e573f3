const commands =
  "buckets|build-image|convert|dev|doctor|export|history|init|manifest|migrate|outdated|restore|status|update|verify";
const mention = new RegExp(`(?<![\\w/.-]|npm )mayfly(?= (?:${commands}|COMMAND|--help)\\b)`, "g");

/** The scripts of a site's package.json. */
const siteScripts = ["mayfly", "build-image", "migrate", "dev"];

/**
 * Writes each `mayfly COMMAND` in a message so that it can be pasted. Run by a site's package.json, Mayfly is not on
 * the PATH of whoever reads it.
 */
export function asTyped(message: string, env = process.env): string {
  if (!siteScripts.includes(env.npm_lifecycle_event ?? "")) return message;
  return message.replace(mention, env.npm_config_user_agent?.startsWith("pnpm/") ? "pnpm mayfly" : "npm run mayfly --");
}
