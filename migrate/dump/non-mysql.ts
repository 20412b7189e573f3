import { atLine, excerpt, exportAgain, Refusal } from "./refusal.ts";

const otherDatabases: [string, RegExp][] = [
  [
    "PostgreSQL",
    /^(SET (statement_timeout|client_encoding|standard_conforming)|COPY \S+ .*FROM stdin|\\(connect|restrict) )/i,
  ],
  ["SQLite", /^(PRAGMA |BEGIN TRANSACTION;|CREATE TABLE [^;]*\bPRIMARY KEY AUTOINCREMENT)/i],
  ["SQL Server", /^(USE \[|SET ANSI_NULLS|CREATE TABLE \[|GO\s)/i],
];

/** The headers of pg_dump, and of Adminer and Navicat, which serve other databases too. */
const otherHeader =
  /^(?:-- (?=PostgreSQL database)|-- Admin\w+ \S+ |\/\*\s*Navicat[^]*Source Server Type *: )(PostgreSQL|SQLite|MS SQL|SQL Server|Oracle)/;

export function refuseNonMysqlHeader(comment: string, line: number): void {
  const other = otherHeader.exec(comment)?.[1];
  if (other) throw otherDatabase(`${other} ${atLine(line)}`);
}

/** Refuses a statement that shows the file to be something other than a MySQL dump. */
export function refuseNonMysql(start: string, line: number): void {
  const other = otherDatabases.find(([, sign]) => sign.test(start))?.[0];
  if (other) throw otherDatabase(`${other} ${atLine(line)}`);
  if (/^<\?xml/i.test(start)) {
    throw new Refusal(
      `is XML ${atLine(line)}, not SQL.`,
      "export the database as SQL; Tools > Export in WordPress leaves most of it out.",
    );
  }
  if (start.startsWith("<")) throw htmlRefusal(line);
  if (/^(\S*(mysqldump|mariadb-dump)(\.exe)?: |(PHP )?Fatal error|ERROR \d+)/i.test(start)) {
    const message = excerpt(start.split(/[\r\n]/, 1)[0]!);
    throw new Refusal(
      `holds an error from the tool that made it, ${message} ${atLine(line)}.`,
      `fix that, and ${exportAgain}`,
    );
  }
}

export function otherDatabase(name: string): Refusal {
  return new Refusal(
    `is from ${name}, not from MySQL or MariaDB.`,
    "give a dump of the WordPress site's MySQL database.",
  );
}

export function htmlRefusal(line: number): Refusal {
  return new Refusal(
    `has HTML where SQL should be ${atLine(line)}: an error or login page was saved in place of the export.`,
    "export it again with mysqldump; phpMyAdmin often times out on large sites.",
  );
}

const harmless = [
  /^Enter password: ?/,
  /^\S*(mysqldump|mariadb-dump)(\.exe)?: (\[Warning\]|Warning|Deprecated program name|Error: .*dump tablespaces).*/,
  /^Warning: (Using a password|Using unique option|A partial dump|option --ssl|Forcing protocol).*/i,
];

/** The length of a harmless message from the dump tool at the start of `start`, or 0. They come by `2>&1`. */
export function toolMessageLength(start: string): number {
  return harmless.reduce((length, message) => message.exec(start)?.[0].length ?? length, 0);
}
