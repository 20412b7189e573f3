/** Why a dump cannot be converted. The message lacks its subject, which is the dump's name. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly advice: string,
  ) {
    super(message);
  }
}

export const exportAgain = "export it again, with mysqldump if you can, and copy the whole file.";

export function atLine(line: number): string {
  return `(line ${line.toLocaleString("en")})`;
}

export function cutOff(where: string, line: number): Refusal {
  return new Refusal(`ends ${where} ${atLine(line)}, so the export was cut off.`, exportAgain);
}

/** For what MySQL would refuse too. */
export function invalid(predicate: string, line: number): Refusal {
  return new Refusal(`${predicate} ${atLine(line)}.`, `fix that line, or ${exportAgain}`);
}

/** For what MySQL would take, but no dump tool writes. */
export function unsupported(what: string, line: number): Refusal {
  return new Refusal(
    `uses ${what} ${atLine(line)}, which Mayfly does not support.`,
    "load it into MariaDB or MySQL, and convert a mysqldump of the result.",
  );
}

/** Text from a dump, short enough for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Rows stream through, so an INSERT may be of any length. All else is held in memory whole. */
export const limits = { rowBytes: 256 * 2 ** 20, statementTokens: 200_000, wordBytes: 1000, nesting: 200 };

export function pastLimit(what: string, line: number): Refusal {
  return new Refusal(
    `has ${what} ${atLine(line)}, which is past Mayfly's limit.`,
    "check that the file is a whole, undamaged dump; if it is, leave that row or statement out.",
  );
}

export function cutOffArchive(kind: string, detail?: string): Refusal {
  return new Refusal(
    `is a ${kind} archive that is damaged or was cut off${detail ? ` (${detail})` : ""}.`,
    exportAgain,
  );
}
