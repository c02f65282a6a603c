// A spreadsheet runs a cell that starts like a formula, unless an apostrophe
// leads it. Writing adds one apostrophe, and reading takes it off.

const FORMULA = /^'*(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|\t)/;
const NUMBER = /^'*[+-]\d+([.,]\d+)?(e[+-]?\d+)?$/i;

function needsGuard(cell: string): boolean {
  return FORMULA.test(cell) && !NUMBER.test(cell);
}

export function guard(cell: string): string {
  return needsGuard(cell) ? "'" + cell : cell;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && needsGuard(cell) ? cell.slice(1) : cell;
}
