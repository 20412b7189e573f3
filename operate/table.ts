/** Rows as lines, with the columns lined up. A row of one cell is a remark, and sets no column's width. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number =>
    Math.max(...rows.filter((row) => row.length > column + 1).map((row) => row[column]?.length ?? 0), 0);
  const widths = rows
    .reduce<readonly string[]>((a, b) => (b.length > a.length ? b : a), [])
    .map((_, at) => widthOf(at));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
