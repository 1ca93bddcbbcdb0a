// Tables and their cells. In plain text, the first column is aligned left, the others right.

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

/** Prints the header, and returns a printer of the rows. */
export function startTable(header: Row, samples: readonly Row[]): (row: Row) => void {
  const formatRow = rowFormatter([header, ...samples]);
  console.log(formatRow(header));
  return (row) => console.log(formatRow(row));
}

export const formatTable = (rows: readonly Row[]) => rows.map(rowFormatter(rows)).join("\n");

/** Columns are aligned as Biome aligns them, so that a page passes the lint as written. */
export function markdownTable(titles: Row, rows: readonly Row[]): string {
  const [header, ...body] = [titles, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = header.map((_, column) => Math.max(...[header, ...body].map((row) => row[column].length)));
  return [header, widths.map((width) => "-".repeat(width)), ...body]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

export const formatMemory = (megabytes?: number) => (megabytes ? `${megabytes.toFixed(0)} MB` : "-");

export const formatRatio = (own?: number, other?: number) => (own && other ? (own / other).toFixed(2) : "-");
