const secrets = new Set<string>();

/** Shorter values would blot out ordinary words. */
const shortest = 6;

/** Marks a value so that no error or progress line shows it. */
export function secret(value: string): string {
  if (value.length >= shortest) secrets.add(value);
  return value;
}

export function redact(text: string): string {
  const longestFirst = [...secrets].sort((a, b) => b.length - a.length);
  return longestFirst.reduce((rest, value) => rest.replaceAll(value, "[redacted]"), text);
}

/** Package clients quote their registry's address, which may hold a password. */
export function withoutLogins(text: string): string {
  return text.replace(/(\/\/)[^/\s@]+@/g, "$1");
}
