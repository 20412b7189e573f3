import path from "node:path";
import { packagePath } from "./package.ts";

const commands =
  "buckets|build-image|convert|copy|deploy|dev|doctor|export|history|init|logs|manifest|migrate|outdated|rehearse|restore|rollback|status|update|verify|wp";
const mention = new RegExp(`(?<![\\w/.-]|pnpm |--no-install )mayfly(?= (?:${commands}|COMMAND|--help)\\b)`, "g");

/** Writes each `mayfly COMMAND` in a message so that it can be pasted. */
export function withPasteableCommands(message: string, command = ownCommand()): string {
  return message.replace(mention, command);
}

/** A site's copy is run through its package manager, and is not on the PATH of whoever reads its messages. */
export function ownCommand(root = packagePath(), client = process.env.npm_config_user_agent): string {
  if (!client || !root.split(path.sep).includes("node_modules")) return "mayfly";
  // Without the option, npx would offer a stranger's package of that name in any other folder.
  return client.startsWith("pnpm/") ? "pnpm mayfly" : "npx --no-install mayfly";
}
