import { test } from "vitest";
import { sql, useMariadb } from "./support.ts";

const { expectExact } = useMariadb();

test("SQL as people write it: other spellings, modes, comments anywhere, and odd names", async () => {
  await expectExact(
    sql`create table plain(id serial, a integer default -5, b bool not null default true, c numeric(4,1) default 1.5,
  d double precision, e character varying(5) default 'a' 'b', f char(3) binary, g long varbinary, h float(30), i text(70), 2fa int,
  j varchar(4) character set binary, hidden int invisible default 9, k int default (a + 1), key(a), key(a, b), check (a <> 0));
insert plain values (), ();
insert into plain (a, d, e) value /* one; */ ( + 1 , - 1.5e3 , 'x' -- it's
 "y" ) , (default, .5, concat('a', 1)), (2 * (3 - 1), 1., N'é' collate utf8_bin);;
insert into plain set a = 3, e = _latin1 0xE9, j = cast('é' as binary);
CREATE TABLE ~tåble ~~1~~~ (~näme 名~ int, ~select~ int, PRIMARY KEY (~näme 名~), KEY ~ké~ (~select~));
INSERT INTO ~tåble ~~1~~~ VALUES (1,2);
CREATE TABLE copy LIKE ~tåble ~~1~~~;
ALTER TABLE copy ADD COLUMN z enum('a''b','c\\d') NOT NULL FIRST, CHANGE ~select~ chosen bigint, DROP PRIMARY KEY;
CREATE UNIQUE INDEX by_z ON copy (z);
RENAME TABLE copy TO renamed;
INSERT INTO renamed VALUES ('c\\d', 1, 2);
SET SESSION sql_mode = CONCAT(@@sql_mode, ',NO_BACKSLASH_ESCAPES,ANSI_QUOTES');
CREATE TABLE "ansi" ("v" text);
INSERT INTO "ansi" ("v") VALUES ('c:\'), ('\n');
`,
  );
});
