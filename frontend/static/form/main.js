/** Starts the form of a table. */

import { addressOf } from "../js/addresses.js";
import { dialog, report, toast } from "../js/dialogs.js";
import { byId, pageData } from "../js/dom.js";
import { gettext } from "../js/i18n.js";
import { choosePreferences, numberFormat, showsAllDigits } from "../js/numbers.js";
import { onFlush } from "../js/pending.js";
import { keepActions } from "./actions.js";
import { keepDocumentation } from "./documentation.js";
import { Form } from "./form.js";
import { listen } from "./input.js";
import { offerRows } from "./new_year.js";
import { offerOtherYears } from "./other_years.js";
import { keepPrintable } from "./printing.js";
import { askForExplanation, askForKey, askForTransposedPaste, clear, fillRange } from "./ranges.js";
import { askToAdd, askToRemove, askToRename, askToRestore, moveRow } from "./rows.js";
import { isInput } from "./sheet.js";
import { keepStatus } from "./status.js";
import { addTabs } from "./tabs.js";
import { changeView, keepView, turnYear, viewAsked } from "./views.js";

const page = pageData("form-data");
const query = new URLSearchParams(location.search);
const form = new Form(page, viewAsked(page, query));
const PANEL_SETTING = "landledger-side-panel";

/** @param {{number_format?: string, digits?: string}} chosen */
async function showFigures(chosen) {
  const stored = choosePreferences(chosen);
  form.grid.paintAll();
  form.grid.fitColumns();
  form.showState();
  form.refreshTab();
  await stored;
}

/** By the `data-command` of a button. @type {Record<string, () => unknown>} */
const COMMANDS = {
  undo: () => form.steps.undo(),
  redo: () => form.steps.redo(),
  "fill-down": () => fillRange(form, "down"),
  "fill-right": () => fillRange(form, "right"),
  "paste-transposed": () => askForTransposedPaste(form),
  clear: () => clear(form),
  key: () => askForKey(form),
  explain: () => askForExplanation(form),
  "add-row": () => askToAdd(form),
  "rename-row": () => askToRename(form),
  "move-up": () => moveRow(form, -1),
  "move-down": () => moveRow(form, 1),
  "remove-row": () => askToRemove(form),
  "restore-row": () => askToRestore(form),
  "number-format": () => showFigures({ number_format: numberFormat() === "point" ? "comma" : "point" }),
  digits: () => showFigures({ digits: showsAllDigits() ? "rounded" : "all" }),
  compact: () => changeView(form, { compact: !form.view.compact }),
  "year-before": () => turnYear(form, -1),
  "year-after": () => turnYear(form, 1),
  print: () => form.flush().then(() => print()),
  shortcuts: () => dialog({ title: gettext("Keyboard shortcuts"), body: byId("shortcuts").content.cloneNode(true) }),
  panel() {
    localStorage.setItem(PANEL_SETTING, form.panel.root.hidden ? "shown" : "hidden");
    form.panel.show(form.panel.root.hidden === true);
  },
};

document.addEventListener("click", async (event) => {
  const name = /** @type {Element} */ (event.target).closest("[data-command]")?.getAttribute("data-command");
  if (!name) return;
  // From the grid, so that a dialog gives the focus back there.
  form.grid.focus();
  await Promise.resolve(COMMANDS[name]()).catch(report);
});

// F6 goes round the parts of the page, as in a spreadsheet.
document.addEventListener("keydown", (event) => {
  if (event.key !== "F6" || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  const stops = [
    [form.grid.table, form.grid.elementAt(form.grid.at)],
    [byId("unsaved"), byId("unsaved").querySelector("button, .button")],
    [form.panel.root, !form.panel.root.hidden && form.panel.list.querySelector("[aria-selected=true]")],
    [byId("tools"), byId("side-toggle")],
  ].filter(([, target]) => target);
  const at = stops.findIndex(([part]) => part.contains(document.activeElement));
  stops.at((at + (event.shiftKey ? -1 : 1)) % stops.length)?.[1].focus();
});

form.addEventListener("state", () => {
  byId("number-format").setAttribute("aria-pressed", String(numberFormat() === "comma"));
  byId("digits").setAttribute("aria-pressed", String(showsAllDigits()));
});

addEventListener("beforeunload", (event) => {
  if (!form.unsaved) return;
  form.flush();
  event.preventDefault();
});

// A browser may close a tab without asking. What is still being typed then joins what is kept.
addEventListener("pagehide", () => form.flush());

onFlush(() => form.flush());
for (const keep of [listen, keepView, keepStatus, keepActions, keepDocumentation, keepPrintable, offerRows, offerOtherYears, addTabs]) keep(form);
form.panel.show(localStorage.getItem(PANEL_SETTING) !== "hidden" || query.has("tab"));
byId("tables").scrollLeft = byId("tables").querySelector("[aria-current]").offsetLeft - byId("tables").clientWidth / 2;

// Before the first figure can be typed, so that a network lost from then on takes nothing away.
const addOns = await Promise.allSettled(page.modules.map((/** @type {string} */ address) => import(address)));
const asked = addressOf(Object.fromEntries(query));
await form.reload(asked.row ? asked : {});
if (!form.sheet.frame) await new Promise((resolve) => form.addEventListener("loaded", resolve, { once: true }));
const firstEntry = form.grid.layout.rows.slice(0, 10).flatMap((row) => row.cells).find(isInput);
const low = matchMedia("(max-height: 32rem)").matches;
if (low) document.querySelector(".form-head")?.scrollIntoView();
if (!(asked.row && form.goTo(asked))) {
  const position = (firstEntry && form.grid.positionOf(firstEntry.key)) ?? form.grid.at;
  form.grid.select(position, position, { reveal: low, focus: document.activeElement === document.body });
}
await form.leftovers.start();
form.showState();
form.poll();
for (const addOn of addOns) {
  if (addOn.status === "fulfilled") addOn.value.default(form);
  else toast(gettext("Part of this page did not load, so findings and questions may be missing. Reload it."), "error");
}
// The panel's pause is for someone who runs through the grid.
form.refreshTab();
