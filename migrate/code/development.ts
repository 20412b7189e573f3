import type { Constants } from "./config.ts";

/** WordPress and these plugins do without them in production. */
const optional =
  /^(WP_(DEBUG.*|ENVIRONMENT_TYPE|DEVELOPMENT_MODE|LOCAL_DEV|DISABLE_FATAL_ERROR_HANDLER)|SCRIPT_DEBUG|SAVEQUERIES|DISALLOW_INDEXING|JETPACK_(DEV_DEBUG|STAGING_MODE))$/;

/** The constants as a production site has them, and a warning if that changed what any of them meant. */
export function forProduction(old: Constants): { constants: Constants; warning?: string } {
  const constants: Constants = {};
  const changed: string[] = [];
  for (const [name, value] of Object.entries(old)) {
    const next = productionValue(name, value);
    if (next !== undefined) constants[name] = next;
    if (next !== value && value && value !== "production") changed.push(`${name} (${JSON.stringify(value)})`);
  }
  if (changed.length === 0) return { constants };
  const warning =
    `The new site is set up for production, so these settings for development were turned off: ${changed.join(", ")}. ` +
    "To keep one, set it under constants in mayfly.yaml.";
  return { constants, warning };
}

/** The site's own code may read the others without asking whether they are defined, so those stay. */
function productionValue(name: string, value: unknown): unknown {
  if (optional.test(name)) return undefined;
  if (name === "WP_ENV") return "production";
  return /(^|_)DEBUG(_MODE)?$/.test(name) && value === true ? false : value;
}
