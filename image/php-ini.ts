/** A php.ini file that gives each setting exactly that value. */
export function phpIni(settings: Record<string, string>): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name} = ${isErrorLevels(value) ? value : `"${value.replace(/["\\$]/g, "\\$&")}"`}\n`)
    .join("");
}

/** PHP works out E_ALL & ~E_NOTICE only where it is not quoted. */
function isErrorLevels(value: string): boolean {
  return /^~?E_[A-Z_]+( *[&|^] *~?E_[A-Z_]+)*$/.test(value);
}
