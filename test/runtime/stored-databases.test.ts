// What an earlier release stored opens whole, and it can still use what this one has stored.
import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../host/package.ts";
import { integrityFaults } from "../../host/sqlite.ts";
import { folderOf } from "../site/support.ts";
import { errorsIn, storedSite } from "../support/runtime-sql.ts";

const schema = [
  `CREATE TABLE people (id int AUTO_INCREMENT PRIMARY KEY, name varchar(20) UNIQUE, visits int DEFAULT 0,
    email varchar(40), seen datetime DEFAULT NULL ON UPDATE CURRENT_TIMESTAMP, CONSTRAINT mail CHECK (email REGEXP '@'))`,
  "CREATE TABLE tokens (token varchar(9) COLLATE utf8mb4_bin PRIMARY KEY, person int, doc longtext, FOREIGN KEY (person) REFERENCES people (id) ON DELETE CASCADE)",
  `CREATE TABLE sales (price int, qty int, total int GENERATED ALWAYS AS (price * qty) STORED,
    label text GENERATED ALWAYS AS (CONCAT(price, ' x ', qty)) VIRTUAL)`,
  "INSERT INTO people (name, email) VALUES ('Émile', 'a@example.org')",
  "INSERT INTO tokens (token, person) VALUES ('aB', 1)",
  "INSERT INTO sales (price, qty) VALUES (2, 3)",
];
const gone =
  "CREATE TABLE gone (p int, CONSTRAINT was CHECK (p > 0), CONSTRAINT had FOREIGN KEY (p) REFERENCES people (id))";
const refused = (text: string) => expect.stringMatching(new RegExp(`^Error: .*${text}`));

/** By a SQLite that has no function of Mayfly's or the driver's, and does evaluate checks. */
async function expectPlain(file: string): Promise<void> {
  const check = "echo (new PDO('sqlite:' . $argv[1]))->query('PRAGMA integrity_check')->fetchColumn();";
  expect((await execa("php", ["-r", check, file])).stdout).toBe("ok");
}

test("a database that the released image stored opens whole, and follows MySQL's rules from then on", async () => {
  const site = storedSite(folderOf());
  const twin = "INSERT INTO people (name, email) VALUES ('émile', 'b@example.org')";
  expect(errorsIn(await site.released(...schema, twin, gone, "DROP TABLE gone"))).toEqual([]);
  await expect(site.released()).rejects.toThrow("The database is damaged");
  expect(integrityFaults(site.file)).toEqual([]);

  const steps = {
    "SELECT name, seen FROM people WHERE name = 'emile' ORDER BY id": [
      ["Émile", null],
      ["émile", null],
    ],
    "UPDATE people SET visits = visits + 1, name = name": [],
    "UPDATE people SET visits = 5, seen = '2030-01-02' WHERE id = 2": [],
    "ALTER TABLE people ADD COLUMN note text NOT NULL": [],
    "SELECT name, visits, seen = '2030-01-02' FROM people ORDER BY id": [
      ["Émile", "1", "0"],
      ["émile", "5", "1"],
    ],
    "INSERT INTO people (name) VALUES ('EMILE')": refused("Duplicate entry"),
    "INSERT INTO people (email) VALUES ('nobody')": refused("CONSTRAINT `mail` failed"),
    "INSERT INTO tokens (token, person) VALUES ('Ab', 2)": [],
    "INSERT INTO tokens (token, person) VALUES ('x', 9)": refused("foreign key"),
    "DELETE FROM people WHERE id = 1": [],
    "SELECT token FROM tokens": [["Ab"]],
    "INSERT INTO sales (price, qty) VALUES (4, 5)": [],
    // The driver dropped the quotes of the second expression, so that column stays an ordinary one.
    "SELECT total, label FROM sales": [
      ["6", null],
      ["20", null],
    ],
    [gone]: [],
  };
  expect(await site.current(...Object.keys(steps))).toEqual(Object.values(steps));
  await expectPlain(site.file);
  expect(await site.released("SELECT name FROM people")).toEqual([[["émile"]]]);
});

test("the released image reads, writes and alters what this one made, and this one takes it back", async () => {
  const site = storedSite(folderOf());
  const additions = [
    "ALTER TABLE tokens ADD CONSTRAINT valid CHECK (JSON_VALID(doc))",
    "CREATE VIEW names AS SELECT name FROM people",
  ];
  expect(errorsIn(await site.current(...schema, ...additions))).toEqual([]);
  const rollback = [
    "SELECT name FROM people WHERE name = 'Émile'",
    "INSERT INTO people (name, email) VALUES ('Zoë', 'z@example.org')",
    "INSERT INTO sales (price, qty) VALUES (4, 5)",
    ...["people", "tokens", "sales"].map((table) => `ALTER TABLE ${table} ADD COLUMN added int DEFAULT 7`),
    "CREATE TABLE later (word varchar(9), KEY (word))",
    "INSERT INTO later VALUES ('Ça')",
    "DELETE FROM tokens WHERE doc IS NOT NULL",
  ];
  expect(await site.released(...rollback)).toEqual([[["Émile"]], ...rollback.slice(1).map(() => [])]);
  expect(await site.released("SELECT COUNT(*) FROM people")).toEqual([[["2"]]]);
  await expectPlain(site.file);

  const steps = {
    "SELECT name FROM names WHERE name = 'zoe'": [["Zoë"]],
    "SELECT word FROM later WHERE word = 'ca'": [["Ça"]],
    "SELECT total, label, added FROM sales": [
      ["6", "2 x 3", "7"],
      ["20", "4 x 5", "7"],
    ],
    "INSERT INTO tokens (token) VALUES ('Ab')": [],
    "UPDATE tokens SET doc = '{'": refused("CONSTRAINT `valid` failed"),
    "UPDATE people SET email = ''": refused("CONSTRAINT `mail` failed"),
  };
  expect(await site.current(...Object.keys(steps))).toEqual(Object.values(steps));
  await expectPlain(site.file);

  await site.released("UPDATE sales SET qty = 10");
  expect(await site.current("SELECT SUM(total) FROM sales")).toEqual([[["60"]]]);
});

test("no definition or value that is accepted keeps stock SQLite from checking the file", async () => {
  const site = storedSite(folderOf());
  const outcomes = await site.current(
    `CREATE TABLE t (id char(36) DEFAULT (UUID()) PRIMARY KEY, f double DEFAULT 0.1, d decimal(9,3) DEFAULT 1.005,
      b binary(2) DEFAULT 0xFF00, s varchar(9) DEFAULT 'a\\0b' UNIQUE, m text, h char(32) AS (MD5(m)) STORED,
      KEY (h), KEY (m(3)), FULLTEXT KEY (m), CHECK (m RLIKE '^[^!]' AND CHAR_LENGTH(m) < 99))`,
    "INSERT INTO t (m) VALUES ('é ')",
    "INSERT INTO t (s, m) VALUES ('Привет', 'x\\0y')",
    "ALTER TABLE t ADD CHECK (SOUNDEX(m) <> '' OR TRUE), ADD COLUMN at date NOT NULL DEFAULT (CURDATE())",
    "CREATE TABLE copied AS SELECT * FROM t",
    "CREATE TABLE alike LIKE t",
    "CREATE VIEW v AS SELECT IF(f, MD5(m), NULL) AS x FROM t",
    "RENAME TABLE t TO u",
  );
  expect(errorsIn(outcomes)).toEqual([]);
  await expectPlain(site.file);
  expect(
    await site.released(
      "INSERT INTO u (id, s, at) VALUES ('x', '', '2030-01-02')",
      "SELECT f, d FROM u WHERE id = 'x'",
    ),
  ).toEqual([[], [["0.1", "1.005"]]]);
});

test("a change to a table keeps what the released image let it hold", async () => {
  const site = storedSite(folderOf());
  const made = await site.released(
    "CREATE TABLE t (code varchar(3), n tinyint, word varchar(9)) DEFAULT CHARSET latin1",
    "INSERT INTO t VALUES ('too long', 300, 'Привет')",
  );
  expect(errorsIn(made)).toEqual([]);
  const steps = {
    "ALTER TABLE t MODIFY code varchar(5), MODIFY n smallint, ADD COLUMN added int FIRST": [],
    "INSERT INTO t (word) VALUES ('Мир')": [],
    "SELECT code, n, word FROM t ORDER BY word DESC": [
      ["too long", "300", "Привет"],
      [null, null, "Мир"],
    ],
  };
  expect(await site.current(...Object.keys(steps))).toEqual(Object.values(steps));
});

test("a table is not copied without a column that a plugin added in SQLite directly", async () => {
  const site = storedSite(folderOf());
  await site.current("CREATE TABLE t (id int)", "INSERT INTO t VALUES (1)");
  const inSqlite = async (sql: string) => {
    const code = "echo (new PDO('sqlite:' . $argv[1]))->query($argv[2])->fetchColumn();";
    return (await execa("php", ["-r", code, site.file, sql])).stdout;
  };
  await inSqlite("ALTER TABLE t ADD COLUMN own text DEFAULT 'kept'");
  expect(await site.current("ALTER TABLE t ADD COLUMN n int FIRST", "CREATE TABLE u (_rowid_ int)")).toEqual([
    refused("changed in SQLite directly"),
    refused("Incorrect column name"),
  ]);
  expect(await inSqlite("SELECT own FROM t")).toBe("kept");
});

test("a start looks at the tables again only when their schema has changed", async () => {
  const site = storedSite(folderOf());
  const isFitted = async () => {
    const code = `require $argv[1];
      echo (int) Mayfly\\Sql\\Definitions\\FitMarker::isCurrent(new PDO('sqlite:' . $argv[2]));`;
    return (await execa("php", ["-r", code, packagePath("runtime/autoload.php"), site.file])).stdout === "1";
  };
  await site.released("CREATE TABLE t (word varchar(9))");
  await site.current("INSERT INTO t VALUES ('a')");
  expect(await isFitted()).toBe(true);
  await site.released("ALTER TABLE t ADD KEY (word)");
  expect(await isFitted()).toBe(false);
});
