/** The grid on the screen: its rows, the current cell and the selection. */

import { cellKey } from "../js/addresses.js";
import { element, fill } from "../js/dom.js";
import { gettext } from "../js/i18n.js";
import { cellClasses, cellText, columnWidths, drawTrend, headerRows, headingRow, neededWidth, rowLabel } from "./drawing.js";
import { sameHeader, sameLook, sameShape } from "./layouts.js";

/** @typedef {import("./sheet.js").Cell} Cell */
/** @typedef {import("./sheet.js").Line} Line */
/** @typedef {import("./layouts.js").Layout} Layout */
/** @typedef {{r: number, c: number}} Position */

/**
 * @typedef {object} Look how a cell stands, beyond its stored value
 * @property {string} [text] what was typed and is not saved yet
 * @property {string} state
 * @property {string} mark
 * @property {string[]} words
 * @property {boolean} writable
 */

// Past these sizes only the rows in view are in the page, so an edit costs the same in any table.
const MOST_ROWS = 250;
const MOST_CELLS = 8000;
const SPARE_ROWS = 8;

/** @param {number} value @param {number} count */
const within = (value, count) => Math.max(0, Math.min(value, count - 1));

export class Grid {
  /** @type {Layout} */
  layout = { corner: "", header: [], depth: 1, width: 0, rows: [], series: false };
  /** The current cell. @type {Position} */
  at = { r: 0, c: 0 };
  /** The selection's fixed corner, which is mostly the current cell, and its moving one. @type {Position} */
  anchor = { r: 0, c: 0 };
  /** @type {Position} */
  reach = { r: 0, c: 0 };

  /** @type {Map<string, Position>} */
  #positions = new Map();
  /** The elements of each row that is in the page: any headings, then the row. @type {Map<number, HTMLTableRowElement[]>} */
  #drawn = new Map();
  /** How many lines of the table lie above each row. @type {number[]} */
  #tops = [];
  /** @type {number[]} */
  #widths = [];
  /** @type {HTMLElement[]} */
  #selected = [];
  #windowed = false;

  /**
   * @param {HTMLTableElement} table
   * @param {HTMLElement} scroller
   * @param {{look: (key: string, cell?: Cell) => Look, tools: (line: Line) => HTMLElement[], moved: () => void}} hooks
   */
  constructor(table, scroller, hooks) {
    this.table = table;
    this.scroller = scroller;
    this.hooks = hooks;
    this.columns = table.appendChild(element("colgroup"));
    this.head = table.createTHead();
    this.body = table.createTBody();
    scroller.addEventListener("scroll", () => this.#windowed && this.#drawRows(), { passive: true });
    new ResizeObserver(() => this.#windowed && requestAnimationFrame(() => this.#drawRows())).observe(scroller);
  }

  /** @returns {Cell | undefined} */
  get current() {
    return this.layout.rows[this.at.r]?.cells[this.at.c];
  }

  get range() {
    const { anchor, reach } = this;
    return { top: Math.min(anchor.r, reach.r), bottom: Math.max(anchor.r, reach.r), left: Math.min(anchor.c, reach.c), right: Math.max(anchor.c, reach.c) };
  }

  /** The selected cells, row by row. */
  get selection() {
    const { top, bottom, left, right } = this.range;
    return this.layout.rows.slice(top, bottom + 1).map((row) => row.cells.slice(left, right + 1));
  }

  get rowHeight() {
    return this.#drawn.values().next().value?.[0].getBoundingClientRect().height || 25;
  }

  /** @param {Layout} layout */
  show(layout) {
    const before = { layout: this.layout, tops: this.#tops, windowed: this.#windowed };
    const was = this.current;
    const corners = [this.anchor, this.reach].map(({ r, c }) => this.layout.rows[r]?.cells[c]);
    const range = this.range;
    this.layout = layout;
    if (sameShape(layout, before.layout)) return this.paintAll();
    const focused = this.table.contains(document.activeElement);
    const { scrollTop, scrollLeft } = this.scroller;
    this.#positions = new Map(layout.rows.flatMap((row, r) => row.cells.map((cell, c) => [cell.key, { r, c }])));
    let lines = 0;
    this.#tops = [0, ...layout.rows.map((row) => (lines += 1 + (row.headings?.length ?? 0)))];
    this.#windowed = layout.rows.length > MOST_ROWS || this.#positions.size > MOST_CELLS;
    this.table.classList.toggle("windowed", this.#windowed);
    this.table.classList.toggle("series", layout.series);
    this.table.setAttribute("aria-rowcount", String(layout.depth + lines));
    const alike = sameHeader(layout, before.layout);
    // From year to year a column does not get narrower, so that the figures stay under the eye.
    this.#widths = columnWidths(layout).map((width, c) => Math.max(width, alike ? this.#widths[c] : 0));
    if (!alike) {
      fill(this.columns, element("col", { class: "labels" }), this.#widths.map(() => element("col")));
      fill(this.head, headerRows(layout));
    }
    this.#setWidths();
    this.at = this.anchor = this.reach = (was && this.counterpart(was)) ?? this.#inside(this.at);
    // The selection stays if it has the same shape between the same cells, as after a rename.
    const [anchor, reach] = corners.map((cell) => cell && this.positionOf(cell.key));
    if (anchor && reach && Math.abs(anchor.r - reach.r) === range.bottom - range.top && Math.abs(anchor.c - reach.c) === range.right - range.left) {
      Object.assign(this, { anchor, reach });
    }
    // Laying out new elements is most of what a year costs. The current row is new all the same,
    // so that a screen reader reads its cell again.
    const reusable = alike && !before.windowed && !this.#windowed;
    this.#keepRows((r) => reusable && r !== this.at.r && r < layout.rows.length && before.tops[r] === this.#tops[r] && sameLook(before.layout.rows[r], layout.rows[r]));
    for (const r of this.#drawn.keys()) this.#fillRow(r);
    this.#drawRows();
    this.scroller.scrollTo(scrollLeft, scrollTop);
    this.#drawRows();
    if (focused) this.elementAt(this.at)?.focus({ preventScroll: true });
    this.hooks.moved();
  }

  /** @param {string} key */
  positionOf(key) {
    return this.#positions.get(key);
  }

  /** Where a cell of an earlier layout is now. In the view of one year, that is the year on show. @param {Cell} cell */
  counterpart({ address }) {
    const { series, rows } = this.layout;
    return this.positionOf(cellKey(series ? address : { ...address, year: rows[0]?.cells[0].address.year }));
  }

  /** The position of the cell around an element. A row's label is at column -1. @param {EventTarget | null} target */
  positionAround(target) {
    const cell = /** @type {HTMLTableCellElement | null} */ (target instanceof Element ? target.closest("td, th") : null);
    const r = cell?.parentElement?.dataset.index;
    return cell && r ? { r: Number(r), c: cell.cellIndex - 1 } : null;
  }

  /** @param {Position} position */
  elementAt({ r, c }) {
    return this.#drawn.get(r)?.at(-1)?.cells[c + 1];
  }

  /** Makes a cell the current one. @param {Position} position @param {Position} [reach] */
  select(position, reach = position, { focus = true, reveal = true, anchor = position } = {}) {
    this.at = this.#inside(position);
    this.anchor = this.#inside(anchor);
    this.reach = this.#inside(reach);
    if (reveal) this.#reveal(this.reach);
    this.#drawRows();
    if (focus) this.focus();
    this.hooks.moved();
  }

  focus() {
    this.elementAt(this.at)?.focus({ preventScroll: true });
  }

  /** @param {Iterable<string>} keys */
  paint(keys) {
    const rows = new Set();
    for (const key of keys) {
      const position = this.#positions.get(key);
      if (position && this.#drawn.has(position.r)) {
        this.#paintCell(position);
        rows.add(position.r);
      }
    }
    for (const r of rows) this.#paintLabel(r);
  }

  paintAll() {
    for (const r of this.#drawn.keys()) this.#paintRow(r);
  }

  /** Makes each column as wide as it needs to be now. */
  fitColumns() {
    this.#widths = columnWidths(this.layout);
    this.#setWidths();
  }

  /** @param {Position} position */
  #inside({ r, c }) {
    return { r: within(r, this.layout.rows.length), c: within(c, this.layout.width) };
  }

  #setWidths() {
    const widths = this.#widths.map((characters) => characters + 1.8);
    widths.forEach((width, c) => /** @type {HTMLElement} */ (this.columns.children[c + 1]).style.setProperty("width", `${width}ch`));
    this.table.style.setProperty("--figures", `${widths.reduce((sum, width) => sum + width, 0)}ch`);
  }

  /** Scrolls a cell out from under the header and the labels. @param {Position} position */
  #reveal(position) {
    const { scroller } = this;
    if (this.#windowed && !this.#drawn.has(position.r)) {
      scroller.scrollTop = this.#tops[position.r] * this.rowHeight - scroller.clientHeight / 3;
      this.#drawRows();
    }
    const label = this.elementAt({ r: position.r, c: -1 });
    const stuck = getComputedStyle(this.head).position === "sticky";
    scroller.style.scrollPaddingTop = `${(stuck ? this.head.offsetHeight : 0) + (this.layout.rows[position.r]?.headings?.length ?? 0) * this.rowHeight}px`;
    scroller.style.scrollPaddingLeft = `${label?.offsetWidth ?? 0}px`;
    this.elementAt(position)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** The rows in view, and always the current one, which holds the focus. */
  #wantedRows() {
    const all = [...this.layout.rows.keys()];
    if (!this.#windowed) return all;
    const height = this.rowHeight;
    const first = this.scroller.scrollTop / height - SPARE_ROWS;
    const last = (this.scroller.scrollTop + this.scroller.clientHeight) / height + SPARE_ROWS;
    return all.filter((r) => r === this.at.r || (this.#tops[r] >= first && this.#tops[r] <= last));
  }

  #drawRows() {
    const wanted = this.#wantedRows();
    if (wanted.length !== this.#drawn.size || wanted.some((r) => !this.#drawn.has(r))) {
      const kept = new Set(wanted);
      this.#keepRows((r) => kept.has(r));
      // Rows that stay are not moved, since moving an element takes the focus from it.
      let next = this.body.firstElementChild;
      let end = 0;
      for (const r of [...wanted, this.layout.rows.length]) {
        if (r > end) this.body.insertBefore(this.#gap(this.#tops[r] - this.#tops[end]), next);
        end = r + 1;
        const drawn = this.#drawn.get(r);
        if (drawn) next = drawn[drawn.length - 1].nextElementSibling;
        else if (r < this.layout.rows.length) for (const each of this.#makeRow(r)) this.body.insertBefore(each, next);
      }
    }
    this.#paintSelection();
  }

  /** Takes the other rows, and the gaps, out of the page. @param {(r: number) => boolean} stays */
  #keepRows(stays) {
    for (const gap of this.body.querySelectorAll(".gap")) gap.remove();
    for (const [r, elements] of this.#drawn) {
      if (stays(r)) continue;
      for (const each of elements) each.remove();
      this.#drawn.delete(r);
    }
  }

  /** @param {number} lines */
  #gap(lines) {
    const gap = element("tr", { class: "gap", "aria-hidden": "true" }, element("td", { colspan: this.layout.width + 1 }));
    gap.style.setProperty("--lines", String(lines));
    return gap;
  }

  /** @param {number} r */
  #makeRow(r) {
    const row = this.layout.rows[r];
    const cells = row.cells.map(({ address }) => {
      const made = element("td", { role: "gridcell", tabindex: -1 }, element("span"));
      for (const [part, text] of Object.entries(address)) if (part !== "table" && part !== "year") made.dataset[part] = text;
      return made;
    });
    const headings = (row.headings ?? []).map((heading) => headingRow(heading, this.layout.width));
    const elements = [...headings, element("tr", { "data-index": r, class: row.line.total && !row.grouped && "total" }, rowLabel(row), cells)];
    elements.forEach((each, at) => each.setAttribute("aria-rowindex", String(this.layout.depth + this.#tops[r] + at + 1)));
    this.#drawn.set(r, elements);
    this.#fillRow(r);
    return elements;
  }

  /** Gives a row's elements all that belongs to one year. @param {number} r */
  #fillRow(r) {
    const row = this.layout.rows[r];
    const lines = [...(row.headings ?? []).map((heading) => heading.line), !row.grouped && row.line];
    this.#drawn.get(r)?.forEach(({ cells: [label] }, at) => {
      for (const tool of label.querySelectorAll("button")) tool.remove();
      if (lines[at]) label.firstElementChild?.append(...this.hooks.tools(lines[at]));
    });
    row.cells.forEach(({ address }, c) => this.elementAt({ r, c })?.setAttribute("data-year", address.year));
    this.#paintRow(r);
  }

  /** @param {number} r */
  #paintRow(r) {
    for (let c = 0; c < this.layout.width; c++) this.#paintCell({ r, c });
    this.#paintLabel(r);
  }

  /** @param {number} r */
  #paintLabel(r) {
    const row = this.layout.rows[r];
    const label = /** @type {HTMLElement} */ (this.elementAt({ r, c: -1 }));
    const cells = this.layout.series ? row.cells : row.cells.slice(0, 1);
    const look = cells.map(({ address }) => this.hooks.look(cellKey({ ...address, column: "" }))).find(({ mark }) => mark);
    setAttributes(label, { "data-mark": look?.mark, title: look?.words.join("\n") });
    if (this.layout.series) drawTrend(label, row);
  }

  /** @param {Position} position */
  #paintCell(position) {
    const cell = this.layout.rows[position.r].cells[position.c];
    const place = /** @type {HTMLElement} */ (this.elementAt(position));
    const look = this.hooks.look(cell.key, cell);
    const text = look.text ?? cellText(cell);
    const span = /** @type {HTMLElement} */ (place.firstElementChild);
    if (span.textContent !== text) span.textContent = text;
    const kind = { entered: cell.override ? gettext("override") : "", calculated: gettext("calculated"), shaded: gettext("shaded") }[cell.kind];
    const words = [...look.words, cell.comment.slice(0, 300)].filter(Boolean);
    setAttributes(place, {
      class: cellClasses(cell).join(" "),
      "data-value": cell.value,
      "data-state": look.state,
      "data-mark": look.mark,
      "aria-readonly": look.writable ? null : "true",
      "aria-invalid": look.state === "refused" || look.state === "conflict" ? "true" : null,
      "aria-description": [kind, ...words].filter(Boolean).join(". "),
      title: words.join("\n"),
    });
    if (neededWidth(cell) > this.#widths[position.c] && cell.kind !== "shaded") {
      this.#widths[position.c] = neededWidth(cell);
      this.#setWidths();
    }
  }

  #paintSelection() {
    const { top, bottom, left, right } = this.range;
    const current = this.elementAt(this.at);
    const selected = [...this.#drawn]
      .filter(([r]) => r >= top && r <= bottom)
      .flatMap(([, elements]) => [...elements[elements.length - 1].cells].slice(left + 1, right + 2));
    const still = new Set(selected);
    for (const each of this.#selected) if (!still.has(/** @type {any} */ (each))) setAttributes(each, { "aria-selected": null, tabindex: "-1" });
    for (const each of selected) setAttributes(each, { "aria-selected": "true", tabindex: each === current ? "0" : "-1" });
    this.#selected = selected;
  }
}

/** Touches only what differs. An empty value removes the attribute.
 * @param {Element} target @param {Record<string, string | null | undefined>} attributes */
function setAttributes(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (!value) target.removeAttribute(name);
    else if (target.getAttribute(name) !== value) target.setAttribute(name, value);
  }
}
