/** Which year or years the form shows. The address of the page says the same, so it can be sent. */

import { addressOf, formUrl, submissionId, yearName } from "../js/addresses.js";
import { api, queryString } from "../js/api.js";
import { toast } from "../js/dialogs.js";
import { byId, element, fill } from "../js/dom.js";
import { gettext } from "../js/i18n.js";
import { ALL_CELLS, ENTRY_CELLS, idleColumns } from "./layouts.js";

/** @typedef {import("./form.js").Form} Form */
/** @typedef {import("./form.js").View} View */

const BASE = "base";

/** @param {any} page @param {string} from @param {string} to @param {boolean} base */
function yearRange(page, from, to, base) {
  const [first, last] = [from, to].sort();
  return page.years.filter((/** @type {string} */ year) => (year === BASE ? base : year >= first && year <= last));
}

/** @param {any} page @param {URLSearchParams} query @returns {View} */
export function viewAsked(page, query) {
  /** @param {string} name @param {string} usual */
  const year = (name, usual) => (page.years.includes(query.get(name)) && query.get(name) !== BASE ? String(query.get(name)) : usual);
  const span = page.span.filter((/** @type {string} */ each) => each !== BASE);
  const base = query.has("base") ? query.get("base") === "1" : page.span.includes(BASE);
  const filter = query.get("show") ?? "";
  return {
    series: query.get("view") === "series" && !page.spans_years,
    year: page.year,
    years: yearRange(page, year("from", span[0]), year("to", span.at(-1)), base),
    filter: [ENTRY_CELLS, ALL_CELLS, ...page.columns].includes(filter) ? filter : "",
    compact: query.get("columns") === "entries",
    page: 1,
    allRows: query.get("rows") === "all",
  };
}

/** The parts of an address that another table's form understands too. @param {View} view */
function sharedQuery({ series, year, years, compact }) {
  const span = years.filter((each) => each !== BASE);
  return series ? { view: "series", from: span[0], to: span.at(-1), base: years.includes(BASE) ? 1 : 0 } : { year: year || null, columns: compact ? "entries" : null };
}

/** @typedef {Partial<import("../js/addresses.js").Address> | null} Place */

/** @param {Form} form @param {Partial<View>} change @param {Place} [place] */
export function changeView(form, change, place = null, focus = false) {
  form.commit(false);
  for (const draft of form.drafts) draft.commit();
  return form.backlog.during(turn(form, change, place, focus));
}

/** @param {Form} form @param {Partial<View>} change @param {Place} place @param {boolean} focus
 * @returns {Promise<boolean>} whether the view has arrived, with the cell that the person expects */
async function turn(form, change, place, focus) {
  const before = { ...form.view };
  const was = form.grid.current;
  Object.assign(form.view, change);
  form.missed = null;
  // Whichever load arrives next is of the new view, since it has overtaken any earlier one.
  form.turning ??= new Promise((resolve) => {
    const ended = new AbortController();
    const end = (/** @type {Event} */ event) => {
      ended.abort();
      form.turning = null;
      // The controls must never name another year than the grid holds.
      if (event.type === "unreachable") {
        Object.assign(form.view, before);
        showView(form);
      }
      resolve(event.type === "loaded");
    };
    for (const type of ["loaded", "unreachable"]) form.addEventListener(type, end, { signal: ended.signal });
  });
  const arrived = form.turning;
  form.reload(place ?? {});
  if (!(await arrived)) {
    form.missed = { change, place };
    return false;
  }
  if (place) return form.goTo(place, focus);
  if (change.year) form.refreshTab();
  if (!was || form.grid.counterpart(was)) return true;
  const { location, subdivision } = was.address;
  if (change.year && (location || subdivision)) toast(gettext("%(year)s has no row “%(row)s”.", { year: yearName(form.view.year), row: was.line.label }), "", "no row");
  return false;
}

/** Turns to the next year, or the one before. @param {Form} form @param {1 | -1} step */
export function turnYear(form, step) {
  const year = form.page.years[form.page.years.indexOf(form.view.year) + step];
  if (year && !form.view.series && !form.page.spans_years) changeView(form, { year });
}

/** @param {Form} form */
function showView(form) {
  const { view, sheet, page } = form;
  const query = { ...sharedQuery(view), show: view.series ? view.filter : null, rows: view.series && view.allRows ? "all" : null };
  history.replaceState(null, "", location.pathname + queryString(query));
  for (const link of byId("tables").querySelectorAll("a")) link.search = queryString(sharedQuery(view));
  document.body.dataset.year = view.year;
  fill(byId("notices"), sheet.frame.notices.map((/** @type {{text: string}} */ notice) => element("p", { class: "notice warning" }, notice.text)));
  byId("loading").hidden = true;
  byId("no-rows").hidden = form.grid.layout.rows.length > 0;
  for (const tool of document.querySelectorAll("[data-writes]")) tool.toggleAttribute("hidden", !form.editable);
  byId("compact").hidden = view.series || !idleColumns(sheet).length;
  byId("compact").setAttribute("aria-pressed", String(view.compact));
  if (page.spans_years) return;
  const span = view.years.filter((year) => year !== BASE);
  for (const [id, value] of Object.entries({ year: view.year, from: span[0], to: span.at(-1), show: view.filter })) byId(id).value = value;
  byId("base").checked = view.years.includes(BASE);
  byId("year-controls").hidden = view.series;
  byId("series-controls").hidden = !view.series;
  byId("view-year").setAttribute("aria-pressed", String(!view.series));
  byId("view-series").setAttribute("aria-pressed", String(view.series));
  const parts = byId("part");
  const { pages = 1 } = sheet.frame;
  parts.hidden = pages === 1;
  if (parts.length !== pages) {
    fill(parts, Array.from({ length: pages }, (_, at) => element("option", { value: at + 1 }, gettext("Part %(page)s of %(pages)s", { page: at + 1, pages }))));
  }
  parts.value = view.page;
}

/** @param {Form} form */
export function keepView(form) {
  form.addEventListener("loaded", () => showView(form));
  followLinks(form);
  if (form.page.spans_years) return;
  /** @param {string} id @param {string} type @param {() => unknown} listener */
  const on = (id, type, listener) => byId(id).addEventListener(type, listener);
  for (const id of ["year", "from", "to"]) {
    const years = form.page.years.filter((/** @type {string} */ year) => id === "year" || year !== BASE);
    fill(byId(id), years.map((/** @type {string} */ year) => element("option", { value: year }, yearName(year))));
  }
  keepYearMarks(form);
  byId("year").value = form.view.year;
  on("year", "change", () => changeView(form, { year: byId("year").value }));
  on("view-year", "click", () => changeView(form, { series: false, year: form.current?.year ?? form.view.year }, form.current, true));
  on("view-series", "click", () => changeView(form, { series: true }, form.current && { ...form.current, column: form.grid.current?.kind === "entered" ? form.current.column : "" }, true));
  for (const id of ["from", "to", "base"]) {
    on(id, "change", () => changeView(form, { years: yearRange(form.page, byId("from").value, byId("to").value, byId("base").checked) }));
  }
  on("show", "change", () => changeView(form, { filter: byId("show").value }));
  on("part", "change", () => changeView(form, { page: Number(byId("part").value) }));
}

/** In the list of years, a dot marks those that hold anything. @param {Form} form */
function keepYearMarks(form) {
  const mark = () => {
    for (const option of byId("year").options) {
      const text = yearName(option.value) + (form.page.reported.includes(option.value) ? " •" : "");
      if (option.text !== text) option.text = text;
    }
  };
  mark();
  form.onChange(async () => {
    if (form.sheet.revision <= form.page.revision) return;
    const { years, revision } = await api.get(`submissions/${submissionId}/`);
    Object.assign(form.page, { reported: years, revision });
    mark();
  });
}

/** A link to a cell of this table goes there at once. Any other waits for what is being saved. @param {Form} form */
function followLinks(form) {
  document.addEventListener("click", async (event) => {
    const link = /** @type {Element} */ (event.target).closest("a");
    if (!link || event.defaultPrevented || link.target || link.hash || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const query = new URLSearchParams(link.search);
    const here = decodeURIComponent(link.pathname) === decodeURIComponent(formUrl({ table: form.table }, submissionId));
    if (here && query.has("row")) {
      event.preventDefault();
      const place = addressOf(Object.fromEntries(query));
      if (query.has("tab")) form.openTab(String(query.get("tab")));
      if (form.years.includes(place.year) && form.goTo(place)) return;
      await changeView(form, { series: form.view.series && form.years.includes(place.year), year: place.year }, place, true);
    } else if (form.unsaved) {
      event.preventDefault();
      await form.flush();
      location.assign(link.href);
    }
  });
}
