/** What is bound to a statement. Text may come as its UTF-8 bytes, and an integer too large for SQLite as its digits. */
export type Cell = null | number | bigint | string | Uint8Array;

/** The ways in which a value can differ from the dump's, and what a person is told of each. */
export const changeKinds = {
  "re-encoded": "converted to UTF-8 from the dump's character set",
  "re-read": "read as UTF-8, where the dump had taken UTF-8 for latin1",
  "windows-1252": "read as Windows-1252, not being the UTF-8 that the dump implies",
  recounted: "of serialized PHP had string lengths recounted for UTF-8",
  "line-ends": "of serialized PHP had CRLF changed back to LF",
  "invalid-bytes": 'had bytes that are not text in their character set, which became "?" as they do in MySQL',
  truncated: "cut to the column's length, as MySQL does",
  coerced: "did not fit the column's type, and became what MySQL makes of them",
  rounded: "rounded: SQLite keeps about 15 digits, and no more places than the column has",
  unpadded: "lost the leading zeros of ZEROFILL",
  renumbered: "of 0 given the next id, as the dump's sql_mode asks",
  utc: "moved to UTC from the dump's time zone",
  "not-computed": "left empty, since the dump omits them and Mayfly cannot work out the column's expression",
  prefix: "had SERVMASK_PREFIX_ replaced by the table prefix",
};

export type ChangeKind = keyof typeof changeKinds;

/** What changes no value, but matters later. */
export type Observation = "oversized" | "looks-utf8" | "unknown-zone";

export interface Coercion {
  note(kind: ChangeKind | Observation): void;
  timeZone?: string;
  keepsInvalidDates?: boolean;
  utf8InLatin1?: boolean;
}
