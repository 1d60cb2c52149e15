/** @import { Field, Values, Words } from "../shared/types" */
import { element } from "../shared/dom.js";
import { amend, onReturn, recall } from "../shared/memory.js";

/**
 * @param {string} id
 * @param {Field} field
 */
export function controlFor(id, { name, options, keyboard, placeholder }) {
  return options
    ? element("select", { id, name }, ...options.map(([key, label]) => new Option(label, key)))
    : element("input", { id, name, placeholder, inputMode: keyboard, autocomplete: "off" });
}

/**
 * A phone's number pad cannot type a unit, and on some phones not even a minus.
 * @param {Element} fields
 * @param {string} title
 */
export function lettersSwitch(fields, title) {
  const numeric = [...fields.querySelectorAll("input[inputmode=decimal]")];
  const box = element("input", { type: "checkbox" });
  box.onchange = () => {
    for (const each of numeric) each.setAttribute("inputmode", box.checked ? "text" : "decimal");
  };
  return element("label", { className: "solver-letters" }, box, title);
}

/**
 * Leaves the field alone if it already says so, or its caret would jump.
 * @param {{value: string}} control
 * @param {string} value
 * @returns {boolean} whether the field changed
 */
export function fill(control, value) {
  const before = control.value;
  if (before.trim() !== value.trim()) control.value = value;
  return control.value !== before;
}

/**
 * The names for a title page, which all reports share.
 * @param {Words} words
 */
export function peopleFields(words) {
  const plain = { options: null, keyboard: "text", placeholder: "", main: true };
  const names = ["institution", "student", "group", "instructor"];
  const fields = names.map((name) => ({ name, html: words[name], ...plain }));
  const people = new Fields("report", fields, "");
  const refresh = () => {
    people.values = recall("people");
  };
  refresh();
  onReturn(people.node, refresh);
  people.onInput((field) => amend("people", field));
  return people;
}

/** A group of labelled fields, each with a place for its error. */
export class Fields {
  /** @type {Map<string, {control: HTMLInputElement | HTMLSelectElement, error: HTMLElement}>} */
  #fields = new Map();

  /**
   * @param {string} prefix makes the ids unique on the page
   * @param {Field[]} fields
   * @param {string} moreTitle heads the fields that are seldom needed
   */
  constructor(prefix, fields, moreTitle) {
    /** @param {Field[]} some */
    const grid = (some) =>
      element("div", { className: "solver-fields" }, ...some.map((f) => this.#make(prefix, f)));
    const others = fields.filter((field) => !field.main);
    this.node = element("div", {}, grid(fields.filter((field) => field.main)));
    if (others.length) {
      this.node.append(element("details", {}, element("summary", {}, moreTitle), grid(others)));
    }
  }

  /**
   * @param {string} prefix
   * @param {Field} field
   */
  #make(prefix, field) {
    const { name, html } = field;
    const id = `${prefix}-${name}`;
    const control = controlFor(id, field);
    const error = element("div", { id: `${id}-error`, className: "solver-error" });
    control.setAttribute("aria-describedby", error.id);
    this.#fields.set(name, { control, error });
    return element("div", {}, element("label", { htmlFor: id, innerHTML: html }), control, error);
  }

  /** @returns {Values} the fields that are filled in */
  get values() {
    const typed = [...this.#fields].map(([name, { control }]) => [name, control.value]);
    return Object.fromEntries(typed.filter(([, value]) => value.trim()));
  }

  set values(values) {
    for (const [name, { control }] of this.#fields) {
      const hasChanged = fill(control, Object.hasOwn(values, name) ? String(values[name]) : "");
      if (hasChanged && control.value) this.#reveal(control);
    }
  }

  /** @param {(field: {name: string, value: string}) => void} listener */
  onInput(listener) {
    for (const { control } of this.#fields.values()) control.oninput = () => listener(control);
  }

  /** @param {{name: string, message: string}[]} errors */
  showErrors(errors) {
    for (const [name, { control, error }] of this.#fields) {
      const message = errors.find((each) => each.name === name)?.message ?? "";
      error.textContent = message;
      control.ariaInvalid = String(Boolean(message));
      if (message) this.#reveal(control);
    }
  }

  /** @param {HTMLElement} control */
  #reveal(control) {
    const box = control.closest("details");
    if (box && this.node.contains(box)) box.open = true;
  }
}
