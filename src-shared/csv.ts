export type Cell = string | number | null;

function field(cell: Cell): string {
  if (typeof cell !== 'string') return cell === null || Number.isNaN(cell) ? '' : String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of RFC 4180, with its end. A missing or undefined value is an empty field. */
export function csvLine(cells: Iterable<Cell>): string {
  return `${Array.from(cells, field).join(',')}\n`;
}
