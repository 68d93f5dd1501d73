/** The keyboard, the mouse and the clipboard in the grid. */

import { transposed } from "./clipboard.js";
import { askForExplanation, askForKey, clear, fillRange, paste, pastedBlock, selectionText } from "./ranges.js";
import { askToAdd, moveRow } from "./rows.js";
import { isInput } from "./sheet.js";
import { turnYear } from "./views.js";

/** @typedef {import("./form.js").Form} Form */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const FAR = 1e9;
const GRID_KEYS = /^(Arrow\w+|Page\w+|Home|End|Tab|Enter|F2|Escape|Delete|Backspace|Insert)$/;

/** With Control or Command. @type {Record<string, (form: Form, shifted: boolean) => unknown>} */
const SHORTCUTS = {
  a: ({ grid }) => grid.select(grid.at, { r: FAR, c: FAR }, { reveal: false, anchor: { r: 0, c: 0 } }),
  d: (form) => fillRange(form, "down"),
  r: (form) => fillRange(form, "right"),
  e: askForKey,
  z: (form, shifted) => (shifted ? form.steps.redo() : form.steps.undo()),
  y: (form) => form.steps.redo(),
};

/** The column in which a run of Tabs began. As in a spreadsheet, Enter returns there. @type {number | null} */
let runStart = null;

/** @param {Form} form */
export function listen(form) {
  const { grid } = form;
  const { table } = grid;
  let turnPaste = false;
  let dragging = false;
  // Escape hands the Tab key back to the browser, so that the grid is no trap.
  let released = false;

  table.addEventListener("keydown", (event) => {
    if (event.isComposing || event.key === "Shift") return;
    const command = event.ctrlKey || event.metaKey;
    turnPaste = event.shiftKey && command && letterOf(event) === "v";
    if (form.backlog.busy) return holdBack(form, event);
    const leaves = released && event.key === "Tab";
    released = event.key === "Escape" && !form.editor;
    if (!leaves && (form.editor ? keyInEditor(form, form.editor, event) : keyInGrid(form, event))) event.preventDefault();
  });
  // A character that is composed with Alt, such as a dash for a minus, has no keydown of its own.
  table.addEventListener("keypress", (event) => {
    if (!form.editor && !event.ctrlKey && !event.metaKey && /^[^\w\s]$/u.test(event.key)) form.edit("replace");
  });

  /** Acts on the cell that the person pointed at, wherever it is once the rows have settled.
   * @param {import("./grid.js").Position} position @param {(position: import("./grid.js").Position) => void} act */
  const pointAt = ({ r, c }, act) => {
    const cell = grid.layout.rows[r].cells[Math.max(0, c)];
    form.backlog.inTurn(() => {
      form.commit();
      const found = grid.counterpart(cell);
      if (found) act({ r: found.r, c: c < 0 ? c : found.c });
      return Boolean(found);
    });
  };
  table.addEventListener("mousedown", (event) => {
    const pointed = grid.positionAround(event.target);
    const target = /** @type {Element} */ (event.target);
    if (!pointed || target.closest(".editor, button")) return;
    event.preventDefault();
    // The context menu acts on the selection as it is.
    if (event.button) return form.commit();
    const opensList = target.closest("td.choice[tabindex='0']") && !event.shiftKey && !form.backlog.busy;
    dragging = pointed.c >= 0 && !opensList && !form.backlog.busy;
    if (!form.editor) grid.focus();
    pointAt(pointed, (position) => {
      [released, runStart, form.displacedFrom] = [false, null, ""];
      const start = event.shiftKey ? grid.at : position;
      if (opensList) form.edit("select");
      else if (position.c < 0) grid.select({ r: start.r, c: 0 }, { r: position.r, c: FAR }, { reveal: false });
      else grid.select(start, position, { reveal: false });
    });
  });
  table.addEventListener("mouseover", (event) => {
    const position = grid.positionAround(event.target);
    if (dragging && position && event.buttons) grid.select(grid.at, position);
  });
  document.addEventListener("mouseup", () => (dragging = false));
  table.addEventListener("dblclick", (event) => {
    if (!form.editor && (grid.positionAround(event.target)?.c ?? -1) >= 0) form.backlog.inTurn(() => form.edit("select"));
  });
  // A screen reader moves the focus without a key or a click.
  table.addEventListener("focusin", (event) => {
    const position = grid.positionAround(event.target);
    if (position && position.c >= 0 && (position.r !== grid.at.r || position.c !== grid.at.c)) grid.select(position);
  });
  table.addEventListener("focusout", (event) => {
    // The editor keeps the focus while the person looks up the rest of a figure in another window.
    if (event.target === form.editor?.input && document.activeElement !== event.target) form.commit(false);
  });
  table.addEventListener("input", () => form.showState());

  const inGrid = () => table.contains(document.activeElement);
  for (const type of /** @type {const} */ (["copy", "cut"])) {
    document.addEventListener(type, (event) => {
      if (!inGrid() || form.editor) return;
      event.preventDefault();
      event.clipboardData?.setData("text/plain", selectionText(form));
      if (type === "cut") clear(form);
    });
  }
  document.addEventListener("paste", (event) => {
    const block = inGrid() && !form.editor?.multiline && pastedBlock(event);
    if (!block || (form.editor && block.flat().length === 1)) return;
    event.preventDefault();
    const turn = turnPaste;
    turnPaste = false;
    form.backlog.inTurn(() => {
      if (form.editor && block.flat().length === 1) return form.editor.type(block[0][0].text);
      form.cancel();
      paste(form, turn ? transposed(block) : block, turn);
    }, true);
  });
}

/** On a keyboard without Latin letters, a shortcut goes by the key's place. @param {KeyboardEvent} event */
const letterOf = ({ key, code }) => (/^[^\0-\x7f]$/.test(key) ? code.replace("Key", "") : key).toLowerCase();

/** Keeps a key for when the table is there. The browser's own keys and the clipboard's pass.
 * @param {Form} form @param {KeyboardEvent} event */
function holdBack(form, event) {
  const { key, code, shiftKey, altKey, ctrlKey, metaKey } = event;
  const command = (ctrlKey || metaKey) && !altKey;
  const character = [...key].length === 1 && !command;
  if (!character && !GRID_KEYS.test(key) && !(command && (key === " " || letterOf(event) in SHORTCUTS))) return;
  event.preventDefault();
  form.backlog.inTurn(() => {
    const again = new KeyboardEvent("keydown", { key, code, shiftKey, altKey, ctrlKey, metaKey, bubbles: true, cancelable: true });
    if (!(form.editor?.input ?? form.grid.elementAt(form.grid.at))?.dispatchEvent(again)) return;
    if (character && !form.editor) form.edit("replace");
    if (character) form.editor?.type(key);
    else form.editor?.press(key);
  }, character || /^(Delete|Backspace)$/.test(key) || (command && /^[dr]$/.test(letterOf(event))));
}

/** It ends an edit first, or the next year's digits would join this year's figure.
 * @param {Form} form @param {KeyboardEvent} event @returns {boolean} whether the key was used up */
function turnsYear(form, { key, altKey }) {
  if (!altKey || (key !== "PageUp" && key !== "PageDown")) return false;
  form.commit();
  turnYear(form, key === "PageUp" ? -1 : 1);
  return true;
}

/** @param {Form} form @param {KeyboardEvent} event @returns {boolean} whether the key was used up */
function keyInGrid(form, event) {
  const { grid } = form;
  const { key, shiftKey, altKey } = event;
  const command = (event.ctrlKey || event.metaKey) && !altKey;
  if (altKey && (key === "ArrowUp" || key === "ArrowDown")) {
    moveRow(form, key === "ArrowUp" ? -1 : 1);
    return true;
  }
  if (turnsYear(form, event)) return true;
  const page = () => Math.max(1, Math.floor((grid.scroller.clientHeight - grid.head.offsetHeight) / grid.rowHeight) - 1);
  /** @type {Record<string, () => number[]>} */
  const leaps = {
    Home: () => [command ? -FAR : 0, -FAR],
    End: () => [command ? FAR : 0, FAR],
    PageUp: () => [-page(), 0],
    PageDown: () => [page(), 0],
  };
  const step = ARROWS[key]?.map((each) => each * (command ? FAR : 1)) ?? leaps[key]?.();
  if (step && !altKey) {
    [runStart, form.displacedFrom] = [null, ""];
    const from = shiftKey ? grid.reach : grid.at;
    const to = { r: from.r + step[0], c: from.c + step[1] };
    grid.select(shiftKey ? grid.at : to, to);
  } else if (key === " " && (command || shiftKey)) {
    if (command) grid.select(grid.at, { r: FAR, c: grid.reach.c }, { reveal: false, anchor: { r: 0, c: grid.anchor.c } });
    else grid.select(grid.at, { r: grid.reach.r, c: FAR }, { reveal: false, anchor: { r: grid.anchor.r, c: 0 } });
  } else if (command) {
    const shortcut = SHORTCUTS[letterOf(event)];
    shortcut?.(form, shiftKey);
    return Boolean(shortcut);
  } else if (key === "Tab") {
    return toNextEntry(form, shiftKey ? -1 : 1);
  } else if (key === "Enter") {
    form.edit("select");
  } else if (key === "F2") {
    if (shiftKey) askForExplanation(form);
    else form.edit("append");
  } else if (key === "Delete" || key === "Backspace") {
    clear(form);
  } else if (key === "Insert" && !shiftKey) {
    askToAdd(form);
  } else if (key === "Escape") {
    form.outbox.discard(form.outbox.held.filter((entry) => entry.state === "refused" && entry.key === grid.current?.key));
    grid.select(grid.at);
  } else if (([...key].length === 1 && (!altKey || event.ctrlKey || event.getModifierState("AltGraph"))) || key === "Dead" || key === "Process") {
    // The key itself then goes to the editor, which has taken the focus.
    return !form.edit("replace");
  } else {
    return false;
  }
  return true;
}

/** @param {Form} form @param {import("./editor.js").Editor} editor @param {KeyboardEvent} event */
function keyInEditor(form, editor, event) {
  const { grid } = form;
  const { key, shiftKey } = event;
  const vertical = key === "ArrowUp" || key === "ArrowDown";
  if (turnsYear(form, event)) return true;
  if (key === "Escape") {
    form.cancel();
  } else if (key === "F2") {
    editor.arrowsLeave = !editor.arrowsLeave;
  } else if (key === "Enter" && editor.multiline && (shiftKey || event.altKey)) {
    editor.type("\n");
  } else if (key === "Tab") {
    form.commit();
    toNextEntry(form, shiftKey ? -1 : 1);
  } else if (vertical && editor.options.length && !editor.arrowsLeave) {
    editor.stepOption(key === "ArrowDown" ? 1 : -1);
  } else if (key === "Enter" || (ARROWS[key] && (editor.arrowsLeave || (vertical && !editor.multiline)))) {
    const [down, right] = ARROWS[key] ?? [shiftKey ? -1 : 1, 0];
    form.commit();
    grid.select({ r: grid.at.r + down, c: (key === "Enter" && !shiftKey ? runStart : null) ?? grid.at.c + right });
    runStart = null;
  } else {
    return false;
  }
  return true;
}

/** As on a protected worksheet, Tab goes from one entry cell to the next. @param {Form} form @param {1 | -1} step */
function toNextEntry({ grid, sheet }, step) {
  const { rows, width } = grid.layout;
  for (let at = grid.at.r * width + grid.at.c + step; sheet.editable && at >= 0 && at < rows.length * width; at += step) {
    const position = { r: Math.floor(at / width), c: at % width };
    if (isInput(rows[position.r].cells[position.c])) {
      runStart = step > 0 && position.r === grid.at.r ? (runStart ?? grid.at.c) : null;
      grid.select(position);
      return true;
    }
  }
  return false;
}
