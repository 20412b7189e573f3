import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { UserError } from "../../../host/errors.ts";
import { staged } from "./in-process.ts";
import { bytes, convert, folder, newPath } from "./support.ts";

const table = "CREATE TABLE t (id int PRIMARY KEY AUTO_INCREMENT, v text);\n";
const row = "INSERT INTO t VALUES (1,'a');\n";
const withWrongChecksum = (gzip: Buffer) => gzip.fill(0, gzip.length - 8, gzip.length - 4);

test.each([
  ["a string", `${table}INSERT INTO t VALUES (1,'a\nb`, /ends inside an INSERT into t \(line 3\)/],
  ["an escape", `${table}INSERT INTO t VALUES (1,'a\\`, /ends inside an INSERT into t \(line 2\)/],
  ["rows", `${table}INSERT INTO t VALUES (1,'a'),\n`, /ends inside an INSERT into t \(line 3\)/],
  ["the last row", `${table}INSERT INTO t VALUES (1,'a')`, /ends inside an INSERT/],
  ["a definition", "CREATE TABLE t (\nid int", /ends inside a CREATE statement \(line 2\)/],
  ["a comment", `${table}/* so far`, /ends inside a comment \(line 2\)/],
  [
    "a trigger",
    `${table}DELIMITER ;;\nCREATE TRIGGER x BEFORE INSERT ON t FOR EACH ROW BEGIN SET @a=1;`,
    /ends inside a CREATE/,
  ],
  ["mysqldump", `-- MySQL dump 10.13  Distrib 8.0.1\n${table}${row}`, /ends \(line 4\) before .*"-- Dump completed"/],
  [
    "the first of two dumps",
    `-- MariaDB dump 10.19\n${table}-- MariaDB dump 10.19\n-- Dump completed`,
    /second dump \(line 3\)/,
  ],
  [
    "phpMyAdmin",
    `/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;\n${table}`,
    /before .*CHARACTER_SET_CLIENT/,
  ],
  ["Adminer", `-- Adminer 4.8.1 MySQL 8.0.16 dump\n${table}`, /before the closing line/],
  ["Duplicator", `/* DUPLICATOR-LITE (PHP BUILD MODE) MYSQL SCRIPT CREATED ON : 2030 */\n${table}`, /before .*_EOF/],
  ["WP Migrate", `# WordPress MySQL database migration\n# Table Prefix: wp_\n${table}`, /before .*Add constraints/],
  [
    "Navicat",
    `/*\n Navicat Premium\n*/\nSET NAMES utf8mb4;\nSET FOREIGN_KEY_CHECKS = 0;\n${table}`,
    /before .*CHECKS = 1/,
  ],
  ["a transaction", `${table}START TRANSACTION;\n${row}`, /before .*COMMIT/],
  ["locked tables", `${table}LOCK TABLES t WRITE;\n${row}`, /before .*UNLOCK/],
])("a dump that is cut off in %s is refused", (_, dump, cause) => {
  expect(() => staged(dump)).toThrow(cause);
  expect(() => staged(dump)).toThrow(/cut off/);
});

test.each([
  ["a web page", "\n<!DOCTYPE html>\n<title>Log in</title>", /has HTML .*\(line 2\)/],
  ["an error page after whole statements", `${table}${row}<br />\n<b>Fatal error</b>`, /has HTML .*\(line 3\)/],
  [
    "an error page among rows",
    `${table}INSERT INTO t VALUES (1,'a'),\n<div class="alert">it's late`,
    /has HTML .*\(line 3\)/,
  ],
  [
    "an error page after a row",
    `${table}INSERT INTO t VALUES (1,'a')\n<div class="alert">it's late`,
    /has HTML .*\(line 3\)/,
  ],
  [
    "an error page in a definition",
    `CREATE TABLE t (id int,\n<br />\n<b>Fatal error</b>: it's late`,
    /has HTML .*\(line 2\)/,
  ],
  ["WordPress's XML export", '<?xml version="1.0"?>', /is XML/],
  ["PostgreSQL's", "--\n-- PostgreSQL database dump\n--\n", /from PostgreSQL \(line 2\)/],
  ["Adminer's of PostgreSQL", '-- Adminer 5.4.0 PostgreSQL 17.5 dump\nDROP TABLE "t";', /from PostgreSQL \(line 1\)/],
  ["Navicat's of Oracle", "/*\n Navicat Premium\n Source Server Type    : Oracle\n*/", /from Oracle \(line 1\)/],
  ["SQLite's", "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;", /from SQLite \(line 1\)/],
  ["SQL Server's", "USE [shop]\nGO\n", /from SQL Server/],
  [
    "mysqldump's error",
    `${table}mysqldump: Got error: 2013: Lost connection`,
    /error from the tool .*Lost connection.*\(line 2\)/,
  ],
  ["a spreadsheet", "id,name\n1,x\n", /has "id" \(line 1\) where a MySQL statement should start/],
  ["rows with no table", row, /uses the table t \(line 1\) without a CREATE TABLE/],
  ["a table made twice", table + table, /a second time \(line 2\)/],
  ["a short row", `${table}INSERT INTO t VALUES (1,'a'),\n(2);`, /1 values for 2 columns of t \(line 3\)/],
  ["an unknown column", `${table}INSERT INTO t (w) VALUES (1);`, /t\.w, a column that it has not defined/],
  [
    "a repeated id",
    `${table}INSERT INTO t VALUES ${Array.from({ length: 400 }, (_, n) => `(${n === 200 ? 5 : n},'')`).join(",\n")};`,
    /same unique key \(line 202\)/,
  ],
  [
    "a repeated key",
    "CREATE TABLE t (v char(1) UNIQUE); INSERT INTO t VALUES ('a'),('A');",
    /two rows with "a" under the unique key v of t/,
  ],
  [
    "an unknown function",
    `${table}INSERT INTO t VALUES (1, LOAD_FILE('x'));`,
    /uses LOAD_FILE\(\) as a value \(line 2\)/,
  ],
  ["an UPDATE", `${table}${row}UPDATE t SET v = 'b';`, /uses the statement UPDATE \(line 3\)/],
  ["a DELETE of some rows", `${table}${row}DELETE FROM t WHERE id = 1;`, /DELETE of only some rows \(line 3\)/],
  [
    "a new column after the rows",
    `${table}${row}ALTER TABLE t ADD w int;`,
    /changes the columns of t after its rows \(line 3\)/,
  ],
  ["an unknown character set", "SET NAMES klingon;", /character set klingon/],
  ["damaged hex", `${table}INSERT INTO t VALUES (1,X'ABC');`, /damaged hex value/],
  ["deep brackets", `${table}INSERT INTO t VALUES (1,${"(".repeat(1e6)}`, /nested over 200 deep/],
  ["a long chain of operators", `${table}INSERT INTO t VALUES (1,${"-".repeat(50_000)}1);`, /nested over 200 deep/],
  ["an endless statement", `CREATE TABLE t (${"a ".repeat(300_000)}`, /over 200,000 words/],
  [
    "a value that keeps doubling",
    `${table}INSERT INTO t VALUES (1,${"HEX(".repeat(90)}'a'${")".repeat(90)});`,
    /HEX\(\) of over 4 MiB/,
  ],
  ["an endless word", "a".repeat(1e6), /word of over 1000 bytes/],
])("%s is refused, with its line and cause", (_, dump, cause) => {
  expect(() => staged(dump)).toThrow(cause);
});

test.each([
  ["an empty file", "", /^dump\.sql is empty\.\nNothing was written\.$/],
  ["comments alone", "-- nothing\nSET NAMES utf8;\n", /holds no tables/],
  ["a SQLite file", "SQLite format 3\0", /from SQLite/],
  ["bzip2", "BZh91AY&SY", /is a bzip2 archive/],
  ["gzip that is cut off", gzipSync(table + row).subarray(0, -9), /cut off in the middle of its gzip data/],
  [
    "long gzip with a wrong checksum",
    withWrongChecksum(gzipSync(table + "-- filler\n".repeat(200_000))),
    /damaged gzip data.*\(line [\d,]+\)/,
  ],
  ["a zip that is cut off", bytes("PK\x03\x04 and no more"), /zip archive that is damaged or was cut off/],
])("%s is refused, and the file that was there stays", async (_, dump, cause) => {
  const output = newPath(".sqlite");
  writeFileSync(output, "before");
  const error = await convert(dump, { output }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(cause);
  expect(readFileSync(output, "utf8")).toBe("before");
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
});

test("a quote that never closes is refused at the limit, and the endless stream is closed", async () => {
  const megabyte = Buffer.alloc(2 ** 20, "x");
  const input = Readable.from(
    (function* () {
      yield Buffer.from(`${table}INSERT INTO t VALUES (1,'`);
      for (;;) yield megabyte;
    })(),
  );
  await expect(convert(input)).rejects.toThrow(/over 256 MiB, or an unclosed quote \(line 2\)/);
  expect(input.destroyed).toBe(true);
});

test.each([
  ["plain", Buffer.from],
  ["gzip", gzipSync],
])("a %s stream's own failure is passed on, though all that came was whole", async (_, pack) => {
  const failure = new Error("ssh lost the connection");
  const input = Readable.from(
    (async function* () {
      yield pack(table + "-- filler\n".repeat(1000));
      throw failure;
    })(),
  );
  await expect(convert(input)).rejects.toBe(failure);
});
