import path from "node:path";
import { Database } from "../../host/database.ts";
import type { Batch, Step } from "../dump/batch.ts";
import { invalid } from "../dump/refusal.ts";
import { StagedTable } from "./staged-table.ts";
import { writeRows } from "./write-rows.ts";

/** The output while it is being filled. After any failure it is thrown away, so it needs no journal. */
export class Stage implements Disposable {
  readonly db: Database;
  readonly tables = new Map<number, StagedTable>();
  /** Tables that the dump filled, and then dropped or emptied. */
  readonly discarded = new Set<string>();

  constructor(
    file: string,
    scratch: string,
    private readonly utf8InLatin1: boolean,
  ) {
    // Otherwise SQLite lets us neither go without a journal nor put the driver's definitions over ours.
    const db = (this.db = new Database(file, { unsafe: true }));
    db.prepare("ATTACH ? AS scratch").run(path.join(scratch, "scratch.sqlite"));
    for (const schema of ["main", "scratch"]) {
      db.exec(`PRAGMA ${schema}.journal_mode = OFF; PRAGMA ${schema}.synchronous = OFF`);
    }
    // The cache's size is also that of the runs in which an index is sorted. Short ones sort faster, and on both cores.
    db.exec("PRAGMA cache_size = -4000; PRAGMA threads = 2");
    db.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA foreign_keys = OFF; BEGIN");
  }

  write(batch: Batch): void {
    for (const step of batch.steps) this.take(step, batch);
  }

  private take(step: Step, batch: Batch): void {
    const staged = this.tables.get(step.id)!;
    if (step.kind !== "define" && step.kind !== "rows" && staged.given > 0) this.discarded.add(staged.table.name);
    if (step.kind === "define") {
      if (this.tables.has(step.id)) staged.redefine(step.table, step.line);
      else this.tables.set(step.id, new StagedTable(this.db, step.id, step.table, step.line));
    } else if (step.kind === "rows") {
      if (staged.table.columns.length === 0)
        throw invalid(`has rows for ${staged.table.name}, which has no columns`, staged.line);
      writeRows(staged, batch, step, this.utf8InLatin1);
    } else if (step.kind === "drop") {
      staged.drop();
      this.tables.delete(step.id);
    } else {
      staged.empty();
      if (step.kind === "truncate") staged.lastId = 0;
    }
  }

  [Symbol.dispose](): void {
    this.db.close();
  }
}
