import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../../../host/errors.ts";
import { Refusal } from "../../../migrate/dump/refusal.ts";
import { staged } from "./in-process.ts";
import { convert, exported, useMariadb } from "./support.ts";

const seed = Number(process.env.MAYFLY_TEST_SEED ?? 5);
const { load, contents, expectExact, server } = useMariadb();

const hex = (bytes: Uint8Array) => `X'${Buffer.from(bytes).toString("hex")}'`;
const awkward = fc.constantFrom(
  ..."'\"`\\\0\n\r\t\x1a;,()%_ é🙂",
  "--",
  "/*",
  "*/",
  "0x41",
  "NULL",
  "\r\n",
  "2030-01-02T03:04:05Z",
);
const text = (maxLength: number) =>
  fc
    .string({ unit: fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 2 })), maxLength })
    .map((s) => `_utf8mb4 ${hex(Buffer.from(s))}`);
const raw = (maxLength: number) => fc.uint8Array({ maxLength }).map(hex);
const whole = (min: bigint, max: bigint) => fc.bigInt({ min, max }).map(String);
const moment = fc.oneof(
  fc.constant("0"),
  fc
    .date({ min: new Date(1000), max: new Date(2e12), noInvalidDate: true })
    .map((date) => `'${date.toISOString().slice(0, -1)}'`),
);

const valuesByType: Record<string, fc.Arbitrary<string>> = {
  tinyint: whole(-128n, 127n),
  "int(7) unsigned zerofill": whole(0n, 2n ** 32n - 1n),
  bigint: whole(-(2n ** 63n), 2n ** 63n - 1n),
  "bigint unsigned": whole(0n, 2n ** 64n - 1n),
  "bit(12)": whole(0n, 4095n),
  "decimal(15,4)": whole(1n - 10n ** 15n, 10n ** 15n - 1n).map((digits) => `${digits} / 10000`),
  double: fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n.toExponential()),
  float: fc.float({ noNaN: true, min: Math.fround(-1e30), max: Math.fround(1e30) }).map((n) => n.toExponential()),
  "char(8)": text(4),
  "varchar(40) COLLATE utf8mb4_bin": text(10),
  "varchar(30) CHARSET latin1": raw(30),
  "text CHARSET cp1251": text(10),
  "text CHARSET utf8mb3": text(10),
  longtext: text(60),
  "binary(4)": raw(4),
  "varbinary(20)": raw(20),
  longblob: raw(200),
  "enum('a','it''s','b,c','é\\\\','')": whole(1n, 5n),
  "set('x','y z','é')": whole(0n, 7n),
  date: moment,
  "datetime(3)": moment,
  timestamp: moment,
  "time(2)": whole(-8_000_000n, 8_000_000n).map((n) => `SEC_TO_TIME(${n} / 3)`),
  year: whole(1901n, 2155n),
  point: fc.tuple(fc.integer(), fc.integer()).map(([x, y]) => `POINT(${x} / 7, ${y})`),
};

/** The statements that make and fill a table, given its name. */
const table = fc
  .tuple(
    fc.array(fc.constantFrom(...Object.keys(valuesByType)), { minLength: 1, maxLength: 6 }),
    fc.constantFrom("InnoDB", "MyISAM", "Aria"),
    fc.boolean(),
  )
  .chain(([types, engine, counted]) =>
    fc
      .array(fc.tuple(...types.map((type) => fc.option(valuesByType[type], { nil: "NULL" }))), { maxLength: 12 })
      .map((rows) => (name: string) => {
        const columns = types.map((type, n) => `c${n} ${type} NULL`);
        const key = /text|blob|point/.test(types[0]) ? "" : ", KEY (c0)";
        const inserts = rows.map((row, n) => `INSERT INTO ${name} VALUES (${n * 3},${row.join()});\n`);
        return `CREATE TABLE ${name} (id int NOT NULL ${counted ? "AUTO_INCREMENT" : ""} PRIMARY KEY, ${columns.join()}${key}) ENGINE=${engine};\n${inserts.join("")}`;
      }),
  );

const optionSets = [
  [],
  ["--default-character-set=binary", "--hex-blob", "--skip-extended-insert", "--complete-insert"],
  ["--compact", "--skip-quote-names", "--replace"],
  ["--insert-ignore", "--no-autocommit", "--net-buffer-length=4096", "--order-by-primary"],
  ["--compatible=ansi", "--default-character-set=utf8mb4", "--skip-comments"],
];

test.each(optionSets.map((options, n) => [options.join(" "), options, n] as const))(
  "random tables come out of mariadb-dump %s, the converter and the export equal",
  async (_, options, n) => {
    const tables = fc.sample(table, { seed: seed + n, numRuns: 25 });
    const source = await load(tables.map((make, i) => make(`t${i}`)).join(""));
    const dump = await server().dump([...options, source]);
    const { output, database } = await expectExact(dump);
    const back = await exported(output);
    expect(back.warnings).toEqual([]);
    expect(await contents(await load(readFileSync(back.output)))).toEqual(await contents(database));
  },
);

const sample = Buffer.from(String.raw`-- MariaDB dump 10.19
/*!40101 SET NAMES utf8mb4 */; SET @m=@@sql_mode, time_zone='+01:00';
CREATE TABLE a (id bigint unsigned NOT NULL AUTO_INCREMENT, t varchar(9) DEFAULT 'x', b blob, e enum('a','b'), s set('a','b'),
  d decimal(5,2), f float(5,2), at timestamp(2) NULL, c time, y year, n bit(3), g int AS (id * 2), PRIMARY KEY (id), UNIQUE KEY k (t(3)),
  CONSTRAINT c CHECK (d > 0)) ENGINE=InnoDB AUTO_INCREMENT=9 DEFAULT CHARSET=latin1;
CREATE TABLE b (id int, v text, p point);
INSERT INTO a VALUES (1,'é\'''\\',0x00FF1,'a','a,b',1.5,-2e1,'2030-01-02 03:04:05.5','1:2:3',2030,b'101',NULL),
(2,"q""",_binary '\0',2,3,'7',.5,NULL,102,'99',5,DEFAULT);
INSERT INTO b VALUES (1,'',NULL);
INSERT INTO b VALUES (-12345678,UNHEX('41'),GeomFromText('POINT(1 2)'));
INSERT INTO a (id,t) VALUES (1,'z') ON DUPLICATE KEY UPDATE t=CONCAT(VALUES(t),ROUND(d,1),SUBSTR(t,1,2));
ALTER TABLE b ADD PRIMARY KEY (id), MODIFY id int AUTO_INCREMENT, ADD FOREIGN KEY (id) REFERENCES a (id);
DELIMITER $$
CREATE TRIGGER x BEFORE INSERT ON a FOR EACH ROW BEGIN SET @a=1; END$$
DELIMITER ;
-- Dump completed`);

test("where the input is split into chunks makes no difference", () => {
  const expected = staged(sample);
  expect(expected.a).toHaveLength(2);
  for (const chunkBytes of [1, 2, 3, 5, 64, 601]) expect(staged(sample, chunkBytes)).toEqual(expected);
  // Longer than the reader ever looks ahead, so that its ends fall inside values too.
  const rows = Array.from(
    { length: 300 },
    (_, n) => String.raw`(${n},'${"é\\\\''\\n".repeat(n % 40)}',0x${"0aF".repeat(n % 50)})`,
  );
  const long = `CREATE TABLE t (n int, t text, b blob); INSERT INTO t VALUES ${rows.join()};`;
  for (const chunkBytes of [1, 2, 3, 7]) expect(staged(long, chunkBytes)).toEqual(staged(long));
});

test("a dump that is cut anywhere after its first line is refused", () => {
  for (let end = sample.indexOf("\n"); end < sample.length; end++)
    expect(() => staged(sample.subarray(0, end))).toThrow(Refusal);
});

const pieces = sample.toString().match(/\w+|[^]/g)!;
const damaged = fc.noBias(
  fc
    .array(
      fc.tuple(
        fc.nat(pieces.length),
        fc.nat(3),
        fc.oneof(fc.constantFrom("", ...pieces), awkward, fc.constantFrom("0", "1e999", "9".repeat(30))),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((edits) => edits.reduce((all, [at, count, piece]) => all.toSpliced(at, count, piece), pieces).join("")),
);

test("a damaged dump is read or refused, and never anything else", () => {
  const property = fc.property(damaged, (dump) => {
    try {
      staged(dump);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  });
  fc.assert(property, { seed, numRuns: Number(process.env.MAYFLY_TEST_RUNS ?? 3000) });
});

test("damaged dumps that can be read end as a sound database, or as a refusal", async () => {
  const isReadable = (dump: string) => {
    try {
      return dump.slice(0, 420) !== pieces.join("").slice(0, 420) && Boolean(staged(dump));
    } catch {
      return false;
    }
  };
  for (const dump of fc.sample(damaged.filter(isReadable), { seed, numRuns: 4 })) {
    const result = await convert(dump).catch((error) => expect(error).toBeInstanceOf(UserError));
    if (result) expect(result.rows("PRAGMA integrity_check")).toEqual([["ok"]]);
  }
});
