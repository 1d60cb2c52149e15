/** @import { Book, Data, Mark, Task, TaskField } from "../shared/types" */
import { button, element, Status } from "../shared/dom.js";
import { changeWork, keepAnswer, onReturn, workOn } from "../shared/memory.js";
import { tutor } from "../shared/python.js";
import { controlFor, fill, lettersSwitch } from "./fields.js";
import { countAnswers, keepScore, scoreInWords } from "./scores.js";
import { isWorked } from "./worked.js";

/** @type {Record<string, string>} A mark is told by its sign as well as by its colour. */
const SIGNS = { correct: "✓", carried: "↳", wrong: "✗", unread: "?" };
// Long enough not to mark a number that is still being typed.
const PAUSE_MS = 900;

/** The answers to one task, each marked by the package as it is entered. */
export class Steps {
  #turn = 0;
  #pause = 0;
  #earned = 0;
  status = new Status();

  /**
   * @param {Book} book
   * @param {Data} data
   * @param {Task} task
   */
  constructor(book, data, task) {
    this.book = book;
    this.data = data;
    // A later version of the book might draw other numbers from the same seed.
    if (data.case.startsWith("drawn")) changeWork(data.problem, data.case, { inputs: data.inputs });
    this.rows = task.questions.map((question) => new Row(question, this));
    this.score = element("div", { role: "status" });
    this.remarks = element("div", { ariaLive: "polite" });
    const list = element("div", {}, ...this.rows.map((row) => row.node));
    // On a phone the task is screens above the step that needs its numbers.
    const copy = element("div", { className: "practice-task", innerHTML: task.html, tabIndex: 0 });
    const given = element("details", {}, element("summary", {}, book.words.given), copy);
    const parts = [this.status.node, given, this.score];
    const foot = element("div", { className: "practice-score" }, ...parts);
    const keyboard = lettersSwitch(list, book.words.letters);
    // Either language's page gives the same text.
    this.given = JSON.stringify(data.inputs).replaceAll(/(?<=\d),(?=\d)/g, ".");
    const isStale = countAnswers(this.work) && (this.work.given ?? this.given) !== this.given;
    const notice = element("p", { className: "solver-aside solver-warning" }, book.words.newData);
    this.node = element("div", {}, isStale ? notice : "", keyboard, list, this.remarks, foot);
    keepClear(list, foot, given);
    onReturn(this.node, () => this.#catchUp() && this.mark());
    this.mark();
    for (const row of this.rows) row.restoreHelp();
  }

  get work() {
    return workOn(this.data.problem, this.data.case);
  }

  /** Shows what was typed in another tab, and tells whether there was any. */
  #catchUp() {
    const { answers } = this.work;
    const changed = this.rows.filter(({ control }) => fill(control, answers[control.name] ?? ""));
    for (const row of changed) row.show(undefined);
    if (changed.length) this.#turn += 1;
    return changed.length > 0;
  }

  /**
   * @param {string} action
   * @param {object} more
   */
  async ask(action, more) {
    const { words } = this.book;
    const loading = (/** @type {number} */ share) => this.status.progress(words.loading, share);
    try {
      const reply = await tutor.ask({ action, ...this.data, ...more }, { loading });
      this.status.show(reply.errors?.[0].message ?? "");
      return reply.errors ? null : reply;
    } catch (error) {
      console.warn(error);
      this.status.show(
        words.failed,
        button(words.retry, () => this.mark()),
      );
      return null;
    }
  }

  /**
   * @param {string} name of a question
   * @param {string} help
   */
  keepHelp(name, help) {
    const { problem, case: key } = this.data;
    const { helped } = this.work;
    if (helped[name] !== "line") changeWork(problem, key, { helped: { ...helped, [name]: help } });
  }

  /** @param {Row} row */
  typed(row) {
    keepAnswer(this.data.problem, this.data.case, row.control);
    changeWork(this.data.problem, this.data.case, { given: this.given });
    this.#turn += 1;
    row.show(undefined);
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.mark(), PAUSE_MS);
  }

  /** An answer may change the marks of those after it, so all are marked together. */
  async mark() {
    clearTimeout(this.#pause);
    this.#catchUp();
    const [turn, { answers }] = [this.#turn, this.work];
    for (const row of this.rows) row.wait();
    const reply = await this.ask("mark", { answers });
    if (!reply || turn !== this.#turn || !this.node.isConnected) return;
    for (const row of this.rows) row.show(reply.marks?.[row.control.name]);
    this.remarks.innerHTML = reply.html ?? "";
    this.#earned = reply.score ?? 0;
    this.showScore();
    await keepScore(this.data, answers, reply.score);
  }

  showScore() {
    const text = scoreInWords(this.#earned, this.work, this.book);
    const bar = element("progress", { value: this.#earned / 100, ariaHidden: "true" });
    this.score.replaceChildren(element("strong", {}, text), bar);
  }

  /** @param {Row} row */
  async enter(row) {
    await this.mark();
    const isDone = ["correct", "carried"].includes(row.node.dataset.verdict ?? "");
    if (isDone && document.activeElement === row.control) {
      this.rows[this.rows.indexOf(row) + 1]?.control.focus();
    }
  }
}

/**
 * Keeps the field in use above the foot of the screen, which grows when the data are opened.
 * @param {HTMLElement} list
 * @param {HTMLElement} foot
 * @param {HTMLDetailsElement} given
 */
function keepClear(list, foot, given) {
  /** @type {Element | undefined} */
  let inUse;
  list.addEventListener("focusin", ({ target }) => {
    // A button that moved under the finger would miss its tap.
    if (!(target instanceof Element && target.matches("input, select, :focus-visible"))) return;
    inUse = target;
    target.scrollIntoView({ block: "nearest" });
  });
  new ResizeObserver(() => {
    list.style.setProperty("--foot", `${foot.offsetHeight}px`);
    const top = inUse?.getBoundingClientRect().top ?? -1;
    if (given.open && top >= 0 && top < innerHeight) inUse?.scrollIntoView({ block: "nearest" });
  }).observe(foot);
}

/** One question: its field, its mark and hint, and the help that was asked for. */
class Row {
  /** @type {string | undefined} */
  hintHtml;

  /**
   * @param {TaskField} question
   * @param {Steps} steps
   */
  constructor(question, steps) {
    const { words } = steps.book;
    const id = `answer-${question.name}`;
    this.steps = steps;
    this.isChoice = Boolean(question.options);
    // The line holds the answer, so a task whose solution is withheld stops at the formula.
    const isNumber = question.kind !== "choice";
    this.helps = isNumber ? ["formula"] : [];
    if (isWorked(steps.book, steps.data)) this.helps.push("line");
    /** @type {Record<string, string>} */
    this.offers = { formula: words[question.kind], line: isNumber ? words.line : words.answer };
    this.control = controlFor(id, question);
    this.control.value = steps.work.answers[question.name] ?? "";
    this.control.setAttribute("aria-describedby", `${id}-verdict ${id}-hint`);
    this.control.oninput = () => steps.typed(this);
    this.control.onchange = () => steps.mark();
    this.control.onkeydown = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" || question.options) return;
      event.preventDefault();
      steps.enter(this);
    };
    const label = element("label", { htmlFor: id, id: `${id}-label`, innerHTML: question.html });
    if (question.counts)
      label.append("\u00a0", element("span", { role: "img", ariaLabel: words.counts }, "★"));
    this.verdict = element("span", {
      id: `${id}-verdict`,
      className: "practice-verdict",
      role: "status",
    });
    this.hint = element("div", {
      id: `${id}-hint`,
      className: "practice-hint",
      ariaLive: "polite",
    });
    this.help = element("div", { className: "practice-help", tabIndex: -1 });
    // The second tap of a double one would show the line, and that is counted.
    this.button = button("", (event) => event.detail < 2 && this.#giveHelp());
    this.button.setAttribute("aria-describedby", label.id);
    const entry = element("div", { className: "practice-entry" }, this.control, this.verdict);
    if (isNumber && question.counts) entry.append(this.#noneButton(label.id));
    this.node = element(
      "div",
      { className: "practice-step" },
      label,
      entry,
      this.hint,
      this.help,
      this.button,
    );
    this.#offerHelp();
  }

  /**
   * A number pad cannot type the word. Every result has the button, or it would be a clue.
   * @param {string} labelId
   */
  #noneButton(labelId) {
    const { words } = this.steps.book;
    const made = button(words.enterNone.replace("%", words.none), () => {
      this.control.value = words.none;
      this.steps.typed(this);
      this.steps.mark();
    });
    made.className = "practice-none";
    this.control.setAttribute("placeholder", " "); // So that the style sheet can tell it is empty.
    made.setAttribute("aria-describedby", labelId);
    return made;
  }

  get #nextHelp() {
    return this.helps[this.helps.indexOf(this.#lastHelp) + 1];
  }

  /** A line may have been shown while the site still offered it. */
  get #lastHelp() {
    const help = this.steps.work.helped[this.control.name];
    return help === "line" ? (this.helps.at(-1) ?? "") : help;
  }

  get #isRight() {
    return this.node.dataset.verdict === "correct";
  }

  #offerHelp() {
    const { why } = this.steps.book.words;
    // A choice can be right by luck, so its reasons stay on offer.
    const isSettled = this.#isRight && (!this.isChoice || this.help.hasChildNodes());
    this.button.hidden = !this.#nextHelp || isSettled;
    this.button.textContent = this.#isRight ? why : (this.offers[this.#nextHelp] ?? "");
  }

  async #giveHelp() {
    const help = this.#nextHelp;
    if (!help || !(await this.#showHelp(help))) return;
    const hadFocus = document.activeElement === this.button;
    if (!this.#isRight) this.steps.keepHelp(this.control.name, help);
    this.steps.showScore();
    this.#offerHelp();
    if (hadFocus && this.button.hidden) this.help.focus();
  }

  restoreHelp() {
    if (this.helps.includes(this.#lastHelp)) this.#showHelp(this.#lastHelp);
  }

  /** @param {string} help */
  async #showHelp(help) {
    const { answers } = this.steps.work;
    const reply = await this.steps.ask(help, { name: this.control.name, answers });
    if (reply) this.help.innerHTML = reply.html ?? "";
    return Boolean(reply);
  }

  wait() {
    if (this.control.value.trim() && !this.node.dataset.verdict) {
      this.verdict.textContent = this.steps.book.words.checking;
    }
  }

  /** @param {Mark | undefined} mark */
  show(mark) {
    const verdict = mark?.verdict ?? "";
    const text = verdict && `${SIGNS[verdict]} ${this.steps.book.words[verdict]}`;
    // A screen reader announces whatever is written, even the same again.
    if (this.verdict.textContent !== text) this.verdict.textContent = text;
    if (this.hintHtml !== mark?.html) this.hint.innerHTML = mark?.html ?? "";
    this.hintHtml = mark?.html;
    this.node.dataset.verdict = verdict;
    this.control.ariaInvalid = String(verdict === "wrong" || verdict === "unread");
    this.#offerHelp();
  }
}
