import type { Readable } from "node:stream";
import type { Report } from "../host/report.ts";
import type { Writable } from "../site/writable.ts";
import type { OldDisk } from "./kept-files.ts";

/**
 * A site to be moved. The pipeline calls `dump`, `tableDigests`, `uploads.list`, `carryCode` and `uploads.read`, one at
 * a time, and disposes of the source at the end. A source never changes what it reads.
 */
export interface Source extends AsyncDisposable {
  /** For messages: `backup.sql`, `me@example.org:/var/www/html`. */
  readonly name: string;
  /** As wp-config.php has it. Without one, the dump must hold exactly one site. */
  readonly tablePrefix?: string;
  /** `WP_HOME`, when wp-config.php overrides the database's `home`. */
  readonly url?: string;
  /** Where uploads were served, when that is not `<url>/wp-content/uploads`: a URL, or a path from the host's root. */
  readonly uploadsUrl?: string;
  /** `AUTH_KEY`, `NONCE_SALT` and the rest, by name. */
  readonly salts?: Readonly<Record<string, string>>;
  readonly uploads?: Uploads;
  /** All of the site's files, if the source has them. */
  readonly files?: OldDisk;
  /** What `convertDump` cannot tell from the dump alone. */
  readonly dumpOptions?: { database?: string; maskedPrefix?: string; utf8InLatin1?: boolean };

  /** The SQL dump as `convertDump` takes it: a path, or a stream that ends in an error if it was cut off. */
  dump(): Promise<string | Readable>;

  /** What the database server itself held at the moment of the dump. Called once the dump has been read to its end. */
  tableDigests?(): Promise<TableDigest[]>;

  /** Writes the site's themes, plugins and settings into its repository. */
  carryCode?(task: CodeTask): Promise<CarriedCode>;
}

export interface Uploads {
  /** Every regular file, links followed, in any order. A file that cannot be read is an error, not a gap. */
  list(): AsyncIterable<Upload>;

  /**
   * The contents of some listed files, in any order, less any that have gone since. Each body is read to its end before
   * the next is asked for. It is called more than once, and `paths` may be empty or very long.
   */
  read(paths: Iterable<Buffer>): AsyncIterable<UploadContents>;

  /**
   * Folders that the web server's own configuration denies, as paths like `Upload.path`. The pipeline reads the
   * `.htaccess` files among the uploads by itself.
   */
  readonly deniedFolders?: readonly Buffer[];

  /** Paths that rules outside the uploads folder keep from visitors, as `private-uploads` would list them. */
  readonly guardedPaths?: readonly string[];
}

export interface Upload {
  /** From the uploads folder, with `/` between its parts and no `./` in front. Bytes, since it need not be UTF-8. */
  readonly path: Buffer;
  readonly size: number;
  /** Whole seconds since 1970. */
  readonly mtime: number;
  /** In lower-case hex. MD5, because that is what a store reports. */
  readonly md5: string;
}

/** `size` and `mtime` are as of this reading, which tells a file that was edited since the listing from a damaged one. */
export interface UploadContents extends Omit<Upload, "md5"> {
  readonly body: AsyncIterable<Buffer>;
}

/**
 * A table's cells, summed by column so that neither the order of rows nor a column that the converter reports as
 * changed matters to the rest. Read with `SET NAMES utf8mb4, time_zone = '+00:00'`, a cell's bytes are:
 *
 * - NULL: `N`
 * - DECIMAL, FLOAT, DOUBLE: `V` and the little-endian double, `pack('d', (float) $text + 0.0)`, so that -0 is 0
 * - integers and BIT: `V` and the number in decimal, without ZEROFILL's zeros
 * - all else: `V` and the bytes as the server sent them
 *
 * A row's key is the bytes of its first cell if the first column has an integer type, and otherwise empty. It ties
 * each cell to its row. A column's sum starts at 0, and for each row, in plain PHP of any word size:
 *
 *     $sum = fmod($sum + hexdec(substr(md5($key . ':' . $cell), 0, 12)), 281474976710656); // 2 ** 48
 */
export interface TableDigest {
  readonly table: string;
  readonly rows: number;
  /** Each column's sum, by name. Generated columns may be left out. */
  readonly columns: Readonly<Record<string, number>>;
}

export interface CodeTask {
  /** The site's repository, which may not exist yet. */
  readonly siteDir: string;
  /** The converted database, to be read only. */
  readonly database: string;
  readonly tablePrefix: string;
  /** Folder names of the themes in use, parents included, over all sites of a network. */
  readonly themes: readonly string[];
  /** The active plugins as WordPress names them: `akismet/akismet.php`, `hello.php`. */
  readonly plugins: readonly string[];
  /** The languages that the database asks for, such as `ja`. */
  readonly locales: readonly string[];
  /** What is at these paths is no code, and stays out of the repository. */
  readonly writable?: readonly Writable[];
  readonly multisite: "subfolder" | "subdomain" | null;
  /** Say what would be carried, and write nothing. */
  readonly dryRun: boolean;
  readonly report: Report;
}

/** It goes into the closing report, and into `--json` as it is. */
export interface CarriedCode {
  /** What mayfly.yaml now takes from wordpress.org, such as `akismet@5.3`. */
  readonly pinned: readonly string[];
  /** What was copied, by its path in the repository. */
  readonly copied: readonly string[];
  /** What will not fit, a sentence each. */
  readonly warnings: readonly string[];
}
