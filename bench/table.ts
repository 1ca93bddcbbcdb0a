// Plain-text tables: the first column is aligned left, the others right.

type Row = readonly string[];

/** For rows that are printed as they come. Each column fits its widest cell among `samples`. */
export function rowFormatter(samples: readonly Row[]): (row: Row) => string {
  const widths = samples[0].map((_, column) => Math.max(...samples.map((row) => row[column]?.length ?? 0)));
  return (row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])))
      .join("  ")
      .trimEnd();
}

export const formatTable = (rows: readonly Row[]) => rows.map(rowFormatter(rows)).join("\n");
