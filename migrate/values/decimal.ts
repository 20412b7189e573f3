/** A numeral times ten to the power of `places`, rounded half away from zero. */
export function scaled(numeral: string, places: number): bigint {
  const { negative, digits, exponent } = significand(numeral);
  // Far beyond the range of any column, so the cap changes no result and spares a vast power of ten.
  const shift = Math.min(exponent + places, 400);
  if (-shift > digits.length) return 0n;
  const size =
    shift >= 0 ? BigInt(digits) * 10n ** BigInt(shift) : (BigInt(digits) / 10n ** BigInt(-shift - 1) + 5n) / 10n;
  return negative ? -size : size;
}

/** The reverse of `scaled`, with all its places written out. */
export function unscaled(number: bigint, places: number): string {
  const digits = String(number < 0n ? -number : number).padStart(places + 1, "0");
  const point = digits.length - places;
  return `${number < 0n ? "-" : ""}${digits.slice(0, point)}${places > 0 ? "." : ""}${digits.slice(point)}`;
}

export function sameNumber(a: string, b: string): boolean {
  if (a === b) return true;
  const [x, y] = [significand(a), significand(b)];
  return x.digits === y.digits && (x.digits === "" || (x.exponent === y.exponent && x.negative === y.negative));
}

function significand(numeral: string): { negative: boolean; digits: string; exponent: number } {
  const [, whole = "", fraction = "", exponent = "0"] = /^[+-]?(\d*)\.?(\d*)(?:e([+-]?\d+))?/i.exec(numeral)!;
  const all = (whole + fraction).replace(/^0+/, "");
  const digits = all.replace(/0+$/, "");
  return {
    negative: numeral.startsWith("-"),
    digits,
    exponent: Number(exponent) - fraction.length + all.length - digits.length,
  };
}
