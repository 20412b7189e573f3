import { UserError } from "../host/errors.ts";

/** Who gave a digest, and what to try when a download does not have it. */
export interface Voucher {
  name: string;
  advice: string;
}

export const theLock: Voucher = {
  name: "mayfly.lock",
  advice: "find out why it changed. To accept the new file, delete its entry from mayfly.lock and build again.",
};

export const thePublisher: Voucher = {
  name: "its publisher",
  advice: "try again later; if it still differs, something between you and the publisher changes it.",
};

export function mismatch(what: string, expected: string, actual: string, { name, advice }: Voucher): UserError {
  return new UserError(
    `${what} does not have the checksum that ${name} gives, and was not used.\n  expected ${expected}\n  found    ${actual}`,
    advice,
  );
}
