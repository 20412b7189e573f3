import { z } from "zod";
import { siteSchema } from "../../../site/schema.ts";
import { code, either, generatedPage, list } from "./markdown.ts";

type Schema = z.core.JSONSchema.JSONSchema;

const root = z.toJSONSchema(siteSchema, { io: "input" });

/** Each key that takes a value, by its path, such as `php.settings`. */
export const keys = keysIn(root);

/** docs/mayfly-yaml.md: all that the schema says. */
export function mayflyYamlPage(example: string): Promise<string> {
  return generatedPage("site/schema.ts", [
    "# mayfly.yaml",
    "`mayfly.yaml` lists everything that goes into a site's image. This page describes each key. " +
      "[Change the site's code](site.md) shows how to use the file.",
    "Paths start from the file's folder. The file may be saved as UTF-8, UTF-16 or Windows-1252, and a version " +
      "such as `7.10` needs no quotes.",
    "## Example",
    "This example uses every key, but most sites need only `name`, `themes` and `plugins`. The first line gives " +
      "completion in an editor that has the YAML language server.",
    "```yaml\n" + example + "```",
    "## Keys",
    ...keys.flatMap(([name, schema]) => [
      `### ${name}`,
      `Type: ${typeOf(schema)}. ${root.required?.includes(name) ? "Required." : defaultOf(schema)}`,
      meaningOf(schema),
      ...longForm(schema),
    ]),
  ]);
}

function keysIn({ properties = {} }: Schema, prefix = ""): [string, Schema][] {
  return Object.entries(properties as Record<string, Schema>).flatMap(([name, schema]) =>
    schema.properties ? keysIn(schema, `${prefix}${name}.`) : [[prefix + name, schema]],
  );
}

function typeOf(schema: Schema): string {
  if (schema.enum) return either(schema.enum.map((value) => code(String(value))));
  if (schema.type === "array") return "list";
  if (schema.type === "object") return "map of names to strings, numbers or booleans";
  return String(schema.type);
}

function defaultOf({ default: value }: Schema): string {
  if (value === undefined) return "Optional.";
  if (typeof value === "object" && Object.keys(value!).length === 0) return "Default: empty.";
  return `Default: ${code(typeof value === "string" ? value : JSON.stringify(value))}.`;
}

function meaningOf({ description }: Schema): string {
  if (description === undefined) throw new Error("A key in site/schema.ts has no description.");
  return description.replace(/docs\/([\w-]+\.md)(#[\w-]+)?/g, "[$1]($1$2)");
}

/** The keys of a list's entry, where that may be a map. */
function longForm({ items }: Schema): string[] {
  const map = (items as Schema | undefined)?.anyOf?.find((form) => form.properties);
  if (!map) return [];
  const item = ([name, schema]: [string, Schema]): string =>
    `${code(name)}: ${meaningOf(schema)} ${schema.default === undefined ? "" : defaultOf(schema)}`;
  return ["An entry is a string, or a map with these keys:", list(keysIn(map).map(item))];
}
