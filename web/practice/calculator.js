/** @import { Form, Reply, Values, Words } from "../shared/types" */
import { button, element, folded, Status } from "../shared/dom.js";
import {
  fromAddress,
  keepAnswer,
  lastKey,
  onReturn,
  putInAddress,
  recall,
  remember,
  workOn,
} from "../shared/memory.js";
import { tutor } from "../shared/python.js";
import { Fields, lettersSwitch } from "./fields.js";
import { downloadReport, showSolution, solved } from "./worked.js";

/**
 * A practical may have inputs called `problem` and `case`, which an address uses for itself.
 * @param {Values} inputs
 * @returns {Values}
 */
function toQuery({ problem, case: chosen, ...others }) {
  return {
    ...others,
    ...(problem && { "input-problem": problem }),
    ...(chosen && { "input-case": chosen }),
  };
}

/** @param {Values} query */
function fromQuery(query) {
  return { ...query, problem: query["input-problem"] ?? "", case: query["input-case"] ?? "" };
}

/** One problem's form. It knows no formula: the package describes it and does all the work. */
export class Solver {
  // Counts changes, so that a slow reply about earlier data is dropped.
  #turn = 0;

  /**
   * @param {Element} place
   * @param {Form} form
   * @param {Words} words
   * @param {string} lang
   */
  constructor(place, form, words, lang) {
    const { problem } = form;
    this.place = place;
    this.form = form;
    this.words = words;
    this.lang = lang;
    this.groups = {
      inputs: new Fields(problem, form.inputs, words.moreInputs),
      answers: new Fields(`${problem}-answer`, form.questions, words.moreAnswers),
    };
    const choices = form.cases.map(({ key, label }) => new Option(label, key));
    const id = form.inputs.some(({ name }) => name === "case") ? "chosen-case" : "case";
    this.choice = element("select", { id: `${problem}-${id}`, name: "case" });
    this.choice.append(new Option(words.own, ""), ...choices);
    this.status = { solve: new Status(), check: new Status(), report: new Status() };
    this.solution = element("div", { className: "solver-solution" });
    this.marks = element("div", { className: "solver-marks", ariaLive: "polite" });
    this.#layOut();
    this.#listen();
  }

  #layOut() {
    const { words, groups } = this;
    /**
     * @param {"solve" | "check" | "report"} action
     * @param {Node[]} parts
     */
    const section = (action, ...parts) => {
      const made = element("form", { className: `solver-${action}` }, ...parts);
      if (this.form.solutions || action === "check")
        made.append(element("button", {}, words[action]));
      made.append(this.status[action].node);
      made.onsubmit = (event) => {
        event.preventDefault();
        this.#claimAddress();
        this[action]();
      };
      return made;
    };
    const label = element("label", { htmlFor: this.choice.id }, words.data);
    const checker = folded(words.checkTitle, section("check", groups.answers.node), this.marks);
    checker.open = !this.form.solutions;
    const hint = element("p", { className: "solver-hint" }, words.partly);
    const keyboard = lettersSwitch(groups.inputs.node, words.withUnits);
    this.place.replaceChildren(
      section("solve", label, this.choice, hint, keyboard, groups.inputs.node),
      checker,
    );
    if (this.form.solutions) this.place.append(section("report"), this.solution);
  }

  #listen() {
    const { place, choice } = this;
    const { problem } = this.form;
    const { inputs, answers } = this.groups;
    choice.onchange = () => {
      const own = recall(`${problem}:own`);
      if (!choice.value && Object.keys(own).length) inputs.values = own;
      this.#takeCase();
      this.#dataChanged();
      this.#recallAnswers();
    };
    inputs.onInput(() => {
      const wasPublished = choice.value;
      choice.value = "";
      remember(`${problem}:own`, inputs.values);
      this.#dataChanged();
      if (wasPublished) this.#recallAnswers();
    });
    answers.onInput((field) => {
      this.marks.replaceChildren();
      keepAnswer(problem, choice.value, field);
    });
    onReturn(answers.node, () => this.#recallAnswers());

    // A chapter may have two calculators. The address belongs to the one that is in sight.
    const box = place.closest("details");
    place.addEventListener("focusin", () => this.#claimAddress());
    new IntersectionObserver((changes) => {
      if (changes.at(-1)?.isIntersecting && box?.open) this.#claimAddress();
    }).observe(place);
    box?.addEventListener("toggle", () => {
      if (!box.open && fromAddress(problem)) putInAddress(null);
      if (box.open && !fromAddress(problem)) this.#claimAddress();
    });
  }

  /** Fills the form from the address, or else from the last visit. */
  restore() {
    const { problem } = this.form;
    const [linked, last] = [fromAddress(problem), recall(lastKey(problem))];
    // Up to version 0.2, own data were kept only until a variant was chosen.
    if (!last.case && Object.keys(last).length && !Object.keys(recall(`${problem}:own`)).length) {
      remember(`${problem}:own`, fromQuery(last));
    }
    const data = linked ?? last;
    this.groups.inputs.values = fromQuery(data);
    // Sound data have no corrected twin.
    const keys = [data.case, data.case?.replace(/-corrected$/, "")];
    this.choice.value = keys.find((key) => this.form.cases.some((each) => each.key === key)) ?? "";
    this.#takeCase();
    this.#recallAnswers();
    if (!linked) return;
    this.place.closest("details")?.setAttribute("open", "");
    // An address that also names a section was taken after the reader had moved on to it.
    if (!location.hash) this.place.scrollIntoView({ behavior: "instant" });
    if (Object.keys(this.#shown).length) this.solve();
  }

  #recallAnswers() {
    const { answers } = this.groups;
    const before = JSON.stringify(answers.values);
    answers.values = workOn(this.form.problem, this.choice.value).answers;
    if (JSON.stringify(answers.values) !== before) this.marks.replaceChildren();
  }

  /** @returns {Values} the case, or else the inputs by name */
  get #shown() {
    return this.choice.value ? { case: this.choice.value } : toQuery(this.groups.inputs.values);
  }

  #claimAddress() {
    putInAddress({ problem: this.form.problem, ...this.#shown });
  }

  get #data() {
    const { form, choice, groups, lang } = this;
    return { problem: form.problem, case: choice.value, inputs: groups.inputs.values, lang };
  }

  #takeCase() {
    const chosen = this.form.cases.find(({ key }) => key === this.choice.value);
    if (chosen) this.groups.inputs.values = chosen.inputs;
  }

  #dataChanged() {
    remember(lastKey(this.form.problem), this.#shown);
    this.#claimAddress();
    this.#turn += 1;
    this.groups.inputs.showErrors([]);
    this.solution.replaceChildren();
    this.marks.replaceChildren();
  }

  async solve() {
    if (!this.form.solutions) return;
    await this.#attempt("solve", async () => {
      const turn = this.#turn;
      const reply = await solved(this.#data, (action) => this.#ask(action, "solve"));
      if (reply && turn === this.#turn) await showSolution(this.solution, reply, this.lang);
    });
  }

  async check() {
    await this.#attempt("check", async () => {
      const reply = await this.#ask("check", "check", { answers: this.groups.answers.values });
      this.marks.innerHTML = reply?.html ?? "";
    });
  }

  async report() {
    const turn = this.#turn;
    await this.#attempt("report", () =>
      downloadReport(this.#data, this.words.book, async (action, more) =>
        turn === this.#turn ? this.#ask(action, "report", more) : null,
      ),
    );
  }

  /**
   * @param {string} action
   * @param {"solve" | "check" | "report"} where shows the progress
   * @param {object} more
   * @returns {Promise<Reply | null>} null if the input was refused or has changed since
   */
  async #ask(action, where, more = {}) {
    const [turn, status] = [this.#turn, this.status[where]];
    const loading = (/** @type {number} */ share) => status.progress(this.words.loading, share);
    const reply = await tutor.ask({ action, ...this.#data, ...more }, { loading });
    status.show();
    if (turn !== this.#turn) return null;
    const errors = reply.errors ?? [];
    for (const [group, fields] of Object.entries(this.groups)) {
      fields.showErrors(errors.filter((error) => error.group === group));
    }
    if (!errors.length) return reply;
    status.show(errors.find((error) => !error.name)?.message ?? this.words.mend);
    /** @type {HTMLElement | null} */ (this.place.querySelector("[aria-invalid=true]"))?.focus();
    return null;
  }

  /**
   * @param {"solve" | "check" | "report"} action
   * @param {() => Promise<void>} work
   */
  async #attempt(action, work) {
    this.status[action].show();
    try {
      await work();
    } catch (error) {
      console.warn(error);
      this.status[action].show(
        this.words.failed,
        button(this.words.retry, () => this[action]()),
      );
    }
  }
}
