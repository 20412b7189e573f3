import prettyBytes from "pretty-bytes";
import { counted, shellWord, firstFew } from "../host/words.ts";
import { fixCommand, rehearsalLines } from "../rehearsal/summary.ts";
import type { Rehearsed } from "./rehearse.ts";
import type { MigrationResult } from "./result.ts";
import type { Amount } from "./uploads/manifest.ts";

/** The closing report. `next` is the commands to type. */
export function summaryLines(result: MigrationResult & Rehearsed, next: readonly string[]): string[] {
  const { dryRun, source, store, warnings } = result;
  const rows = { Database: database(result), Address: address(result), Uploads: uploads(result), Code: code(result) };
  const table = Object.entries({ ...rows, Replica: replica(result), Undo: undo(result) }).flatMap(([label, lines]) =>
    lines.map((line, index) => `  ${(index === 0 ? label : "").padEnd(10)}${line}`),
  );
  return [
    dryRun ? `Dry run: nothing was changed. This would move ${source} to ${store}.` : `Moved ${source} to ${store}.`,
    ...table,
    ...(warnings.length > 0 ? ["", "Warnings:", ...warnings.map((warning) => `  - ${warning}`)] : []),
    ...(result.rehearsal ? ["", ...rehearsalLines(result.rehearsal)] : []),
    ...(result.notRehearsed ? ["", `It is not yet known whether the site works. ${result.notRehearsed}`] : []),
    ...(next.length > 0 ? ["", "Next:", ...next.map((command) => `  ${command}`)] : []),
  ];
}

/** `options` are as the user gave them, to be passed on. */
export function nextCommands(
  result: MigrationResult & Rehearsed,
  options: { site: string; envFile?: string },
): string[] {
  if (result.dryRun) return [];
  const { from, to } = result.address;
  const site = options.site === "." ? "" : ` --site ${shellWord(options.site)}`;
  const envFile = options.envFile === undefined ? "" : ` --env-file ${shellWord(options.envFile)}`;
  const url = from === to || to === null ? "NEW_URL" : shellWord(to);
  const { rehearsal } = result;
  const rehearse = `mayfly rehearse${site}${envFile}`;
  const needsImage = Boolean(result.code) || !result.occupant;
  if (rehearsal?.works === false) return [fixCommand(rehearsal, options) ?? rehearse];
  return [
    ...(!rehearsal && needsImage ? [`mayfly build-image${site}`, rehearse] : []),
    ...(needsImage ? [`mayfly deploy${site} --host USER@HOST${envFile || " --env-file FILE"}`] : []),
    `mayfly status${envFile}`,
    `mayfly verify --against ${shellWord(from ?? "OLD_URL")} --url ${url}`,
  ];
}

/** As in `12 tables and 3,400 rows`. */
export function describeTables(tables: { rows: number }[]): string {
  const total = tables.reduce((sum, { rows }) => sum + rows, 0);
  return `${counted(tables.length, "table")} and ${counted(total, "row")}`;
}

function database({
  database: { tables, rows, bytes, tablePrefix, multisite, comparison },
}: MigrationResult): string[] {
  const network = multisite ? `, a ${multisite} multisite` : "";
  const size = `${counted(tables, "table")}, ${counted(rows, "row")}, ${prettyBytes(bytes)}, prefix ${tablePrefix}${network}`;
  if (!comparison) return [size];
  const except = comparison.changed;
  return [size, `rows and cells match the source's server${except.length > 0 ? `, except ${firstFew(except)}` : ""}`];
}

function address({ address: { from, to, urls, tables } }: MigrationResult): string[] {
  const most = tables.filter((table) => table.urls > 0).sort((a, b) => b.urls - a.urls);
  const counts = firstFew(most.map((table) => `${table.table} ${table.urls.toLocaleString("en")}`));
  return [
    from === to ? `stays ${to ?? "unknown"}` : `${from ?? "unknown"} -> ${to}`,
    ...(urls > 0 ? [`${counted(urls, "URL")} rewritten (${counts}); GUIDs left alone`] : []),
  ];
}

function uploads({ uploads: totals, dryRun }: MigrationResult): string[] {
  if (!totals) return ["none given"];
  const amount = ({ files, bytes }: Amount): string => `${counted(files, "file")} (${prettyBytes(bytes)})`;
  const there = totals.public.files + totals.private.files - totals.sent.files;
  const such = totals.privateExamples.length > 0 ? `, such as ${totals.privateExamples.join(", ")}` : "";
  return [
    `public: ${amount(totals.public)}; private: ${amount(totals.private)}${such}`,
    `${amount(totals.sent)} ${dryRun ? "to send" : "sent"}, ${there.toLocaleString("en")} there already` +
      (dryRun ? "" : "; all match by size and checksum"),
  ];
}

function code({ code: carried }: MigrationResult): string[] {
  return Object.entries({ pinned: carried?.pinned ?? [], copied: carried?.copied ?? [] })
    .filter(([, items]) => items.length > 0)
    .map(([how, items]) => `${how}: ${items.join(", ")}`);
}

function replica({ published, occupant }: MigrationResult): string[] {
  if (!published) return [occupant ? `would replace ${occupant}, which needs --force` : "the bucket holds no site yet"];
  const follows = published.previousEpoch === null ? "" : "; a running container follows by itself";
  return [`epoch ${published.epoch}, restored and found identical${follows}`];
}

function undo({ published, replaced, uploads: totals }: MigrationResult): string[] {
  if (!published) return totals?.replaced ? [`${counted(totals.replaced, "stored upload")} would be set aside`] : [];
  return [
    ...(published.previousEpoch === null ? [] : [`epoch ${published.previousEpoch} is the site as it was before`]),
    ...(replaced ? [`what was overwritten is in ${replaced}`] : []),
  ];
}
