/** A number that we wrote ourselves, which may start with a minus sign. Any other cell is text. */
export type Cell = string | { number: string }

/** RFC 4180, with the byte order mark by which spreadsheets know UTF-8. */
export function toCsv(rows: Cell[][]): string {
  return `\ufeff${rows.map((row) => `${row.map(toField).join(',')}\r\n`).join('')}`
}

function toField(cell: Cell): string {
  if (typeof cell !== 'string') return cell.number
  // A token chooses its own name. Spreadsheets run a cell that starts like a formula, and in some
  // languages they start a new cell at a semicolon or a tab.
  const text = cell.replace(/[\p{Cc}\p{Cf};]/gu, ' ')
  const inert = /^[\s"]*[=+\-@]/.test(text.normalize('NFKC')) ? `'${text}` : text
  return /[",]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}
