/** The two views of a table: one year as it is printed, and a time series with the years across. */

import { yearName } from "../js/addresses.js";
import { gettext } from "../js/i18n.js";
import { isInput } from "./sheet.js";

/** @typedef {import("./sheet.js").Cell} Cell */
/** @typedef {import("./sheet.js").Line} Line */
/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {{text: string, row: number, column: number, rows: number, columns: number, unit?: boolean}} HeaderCell */

/** A line's title, or the heading of a block. @typedef {{title: string, line?: Line}} Heading */

/**
 * @typedef {object} Row
 * @property {Line} line
 * @property {string} label
 * @property {Cell[]} cells
 * @property {Heading[]} [headings] what stands above it, each on a row of its own
 * @property {boolean} [grouped] whether it is one of several rows of its line
 */

/** @typedef {{corner: string, header: HeaderCell[], depth: number, width: number, rows: Row[], series: boolean}} Layout */

export const ENTRY_CELLS = "entries";
export const ALL_CELLS = "all";

/** The columns in which no row holds an entry, such as implied factors. None, if that is all of them. @param {Sheet} sheet */
export function idleColumns({ frame, lines }) {
  const idle = [...frame.columns.keys()].filter((c) => !lines.some((line) => isInput(line.years[0][c])));
  return idle.length < frame.columns.length ? idle : [];
}

/** @param {Sheet} sheet @param {boolean} compact whether to leave out the idle columns @returns {Layout} */
export function yearLayout(sheet, compact) {
  const { frame, lines } = sheet;
  const labels = frame.label_columns;
  const idle = compact ? idleColumns(sheet) : [];
  const kept = [...frame.columns.keys()].filter((c) => !idle.includes(c));
  const keptBefore = (/** @type {number} */ printed) => kept.filter((c) => c < printed - labels).length;
  /** @type {HeaderCell[]} */
  const all = frame.header;
  const header = all
    .map((cell) => ({ ...cell, column: keptBefore(cell.column), columns: keptBefore(cell.column + cell.columns) - keptBefore(cell.column) }))
    .filter((cell) => cell.columns > 0);
  let depth = Math.max(1, ...header.map((cell) => cell.row + 1));
  for (const cell of header) cell.rows = Math.min(cell.rows, depth - cell.row);
  // Each block's heading names its own unit.
  const inBlocks = lines.some((line) => line.heading);
  /** @type {string[]} */
  const units = kept.map((c) => (inBlocks && frame.columns[c].unit !== "%" ? "" : frame.columns[c].unit));
  if (units.some(Boolean)) {
    header.push(...units.map((text, column) => ({ text, row: depth, column, rows: 1, columns: 1, unit: true })));
    depth += 1;
  }
  // The printed columns of labels become one, in which a subdivision is indented under its category.
  const lowest = new Map(all.filter((cell) => cell.column < labels).map((cell) => [cell.column, cell.text]));
  return {
    corner: [...lowest.values()].filter(Boolean).join(" › "),
    header,
    depth,
    width: units.length,
    rows: lines.map((line) => ({ line, label: line.label, headings: line.heading ? [{ title: line.heading }] : [], cells: kept.map((c) => line.years[0][c]) })),
    series: false,
  };
}

/** Entry cells, unless the table's leading columns mostly repeat others, as in a sectoral report. @param {Sheet} sheet */
export function usualFilter({ lines, editable }) {
  const leaves = lines.filter((line) => !line.total).map((line) => line.years[0].filter((cell) => cell.kind !== "shaded").slice(0, 3));
  const entered = leaves.filter((cells) => cells.some(isInput));
  return editable && 2 * entered.length > leaves.filter((cells) => cells.length).length ? ENTRY_CELLS : ALL_CELLS;
}

/** @param {Sheet} sheet @param {string} filter ENTRY_CELLS, ALL_CELLS or a column's id @returns {Layout} */
export function seriesLayout({ frame, lines, years }, filter) {
  const grouped = filter === ENTRY_CELLS || filter === ALL_CELLS;
  /** @param {Cell[]} cells */
  const wanted = (cells) =>
    grouped
      ? cells.some((cell) => (filter === ENTRY_CELLS ? isInput(cell) : cell.kind !== "shaded") && !(cell.column.detail && cell.value === null))
      : cells[0].column.id === filter;
  /** @param {Cell} cell */
  const columnLabel = ({ column, field }) => (field.unit ? `${column.title} (${field.unit})` : column.title);
  /** @param {Line} line */
  const runs = (line) => line.years[0].map((_, c) => line.years.map((cells) => cells[c]));
  const shown = lines.map((line) => runs(line).filter(wanted));
  const last = shown.findLastIndex((each) => each.length > 0);
  /** @type {Heading[]} */
  const headings = [];
  const rows = lines.flatMap((line, at) => {
    // A line that takes added rows keeps its heading, and with it its +, though it has no entry cell.
    // A heading needs a row beneath it, so at the table's end the line shows one of its cells.
    const own = grouped && line.adds.length && at > last ? runs(line).slice(0, 1) : shown[at];
    if (grouped && (own.length || line.adds.length)) headings.push({ title: line.title, line });
    return own.map((cells) => ({ line, cells, grouped, headings: headings.splice(0), label: grouped ? columnLabel(cells[0]) : line.label }));
  });
  return {
    corner: !grouped && rows.length ? columnLabel(rows[0].cells[0]) : gettext("Table %(table)s by year", { table: frame.id }),
    header: years.map((year, column) => ({ text: yearName(year), row: 0, column, rows: 1, columns: 1 })),
    depth: 1,
    width: years.length,
    rows,
    series: true,
  };
}

/** @param {Layout} one @param {Layout} other */
export function sameHeader(one, other) {
  /** @param {Layout} layout */
  const drawn = ({ corner, header, depth, width, series }) => JSON.stringify([corner, header, depth, width, series]);
  return drawn(one) === drawn(other);
}

/** Whether two rows differ at most in their year and in what their cells hold. @param {Row} one @param {Row} other */
export function sameLook(one, other) {
  /** @param {Row} row */
  const drawn = ({ line, label, grouped, headings = [], cells }) =>
    JSON.stringify([line.row, line.location, line.subdivision, line.title, line.depth, line.total, line.added, label, grouped, headings.map(({ title }) => title), cells.map(({ column }) => column.id)]);
  return drawn(one) === drawn(other);
}

/** Whether two layouts have the same cells in the same places. @param {Layout} one @param {Layout} other */
export function sameShape(one, other) {
  /** @param {Row} a @param {Row} b */
  const sameRow = (a, b) => a.cells[0] === b.cells[0] && a.cells.at(-1) === b.cells.at(-1) && a.label === b.label && a.line.total === b.line.total && names(a) === names(b);
  /** @param {Row} row */
  const names = ({ line, headings = [] }) => [line.location, line.subdivision, ...headings.map((heading) => heading.title)].join("\0");
  return sameHeader(one, other) && one.rows.length === other.rows.length && one.rows.every((row, r) => sameRow(row, other.rows[r]));
}
