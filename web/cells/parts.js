// What an example is made of: cells, and numbers that prose quotes. Each keeps its original.

/** @import { ChartData } from "../shared/types" */
import { drawAll } from "../shared/charts.js";
import { button, element, Status } from "../shared/dom.js";

/**
 * @typedef {object} Result
 * @property {string} [text] of a quoted number
 * @property {string} [html] in which Python has escaped all text
 * @property {ChartData[]} [charts]
 * @property {string} [error]
 * @property {number} [line]
 * @property {string} [detail] Python's own words
 */

export class Quote {
  /**
   * @param {Element | null} node
   * @param {string} expression
   * @param {Record<string, string>} words
   */
  constructor(node, expression, words) {
    this.node = node;
    this.expression = expression;
    this.words = words;
    this.original = node?.textContent ?? "";
  }

  request() {
    return { quote: this.expression };
  }

  /** @param {Result} [result] */
  show(result) {
    const text = result?.text ?? `${this.original} (${this.words.original})`;
    const className = result?.text === undefined ? "run-stale" : "run-fresh";
    this.node?.replaceChildren(element("mark", { className }, text));
  }

  restore() {
    this.node?.replaceChildren(this.original);
  }
}

export class Cell {
  field = element("textarea", { className: "run-code", spellcheck: false, autocapitalize: "off" });
  controls = element("div", { className: "run-controls" });
  output = element("div", { className: "cell_output run-output solver" });
  status = new Status();
  #sizing = new ResizeObserver(() => requestAnimationFrame(() => this.#fit()));
  /** @type {HTMLButtonElement[]} */
  #buttons = [];

  /**
   * @param {Element | null} node
   * @param {string} code
   * @param {Record<string, string>} words
   * @param {string} lang
   */
  constructor(node, code, words, lang) {
    this.node = node;
    this.code = code;
    this.words = words;
    this.lang = lang;
    // A cell whose code the book does not show is run, but not edited.
    this.input = node?.querySelector(".cell_input");
    this.field.value = code;
  }

  get isEdited() {
    return this.field.value !== this.code;
  }

  /**
   * A draft is kept under this, so that it never lands in another cell of a newer edition.
   * @param {number} index
   */
  identity(index) {
    return `${index}:${this.code}`;
  }

  /**
   * @param {number} number
   * @param {string | undefined} draft
   * @param {{run(): void, stop(): void, edited(): void}} actions
   */
  open(number, draft, { run, stop, edited }) {
    const { field, words } = this;
    field.value = draft ?? this.code;
    field.setAttribute("aria-label", words.cell.replace("%", String(number)));
    field.setAttribute("autocorrect", "off");
    field.oninput = () => {
      this.#fit();
      edited();
    };
    field.onkeydown = (event) => {
      // The theme turns the page on an arrow key, and opens its search on Ctrl+K.
      event.stopPropagation();
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey || event.shiftKey)) return;
      event.preventDefault();
      run();
    };
    this.#buttons = [button(words.run, run), button(words.stop, stop)];
    this.setRunning(false);
    this.controls.append(...this.#buttons, this.status.node);
    this.node?.classList.add("run-editing");
    this.input?.append(field);
    this.input?.after(this.controls);
    this.#fit();
    if (this.input) this.#sizing.observe(this.input);
  }

  /** @param {string} text */
  fill(text) {
    this.field.value = text;
    this.#fit();
  }

  #fit() {
    const { field } = this;
    // The box around it keeps its height meanwhile, or the page would jump.
    const box = field.parentElement;
    if (!box) return;
    box.style.minHeight = `${box.offsetHeight}px`;
    field.style.height = "0";
    field.style.height = `${field.scrollHeight + 2}px`;
    box.style.minHeight = "";
  }

  /** @param {boolean} isRunning */
  setRunning(isRunning) {
    const [run, stop] = this.#buttons;
    if (!isRunning && document.activeElement === stop) run.focus();
    run.setAttribute("aria-disabled", String(isRunning));
    stop.hidden = !isRunning;
  }

  request() {
    return { code: this.field.value };
  }

  /** @param {Result} [result] none if an earlier cell failed */
  async show(result) {
    const { output, field } = this;
    // A hidden cell shows a general formula, which no data change.
    if (!this.input && !result?.error) return output.remove();
    output.innerHTML = result?.html ?? "";
    if (!result) output.append(element("p", {}, this.words.skipped));
    if (result?.error) {
      const line = field.value.split("\n")[(result.line ?? 1) - 1] ?? "";
      const quoted = [line.trim(), result.detail].filter(Boolean).join("\n");
      output.append(element("p", { className: "run-error" }, result.error));
      if (quoted) output.append(element("pre", {}, quoted));
    }
    field.setAttribute("aria-invalid", String(Boolean(result?.error)));
    this.node?.classList.toggle("run-replaced", Boolean(this.input));
    this.node?.append(output);
    if (result?.charts?.length) await drawAll(output, result.charts, this.lang);
  }

  /** @param {number} line */
  select(line) {
    const lines = this.field.value.split("\n");
    const end = lines.slice(0, line).join("\n").length;
    this.field.closest("details")?.setAttribute("open", "");
    this.field.focus();
    this.field.setSelectionRange(end, end);
  }

  restore() {
    this.#sizing.disconnect();
    for (const added of [this.field, this.controls, this.output]) added.remove();
    this.node?.classList.remove("run-editing", "run-replaced");
  }
}
