// The practice page: which task is shown. All problems share the one page, and so one Python.

/** @import { Book, Data, Listed, Values, Words } from "../shared/types" */
import { button, element, folded } from "../shared/dom.js";
import { amend, forgetWork, onReturn, recall, workOn } from "../shared/memory.js";
import { tutor } from "../shared/python.js";
import { caseOf, handingIn, ownTaskLoader, recallOwnTask } from "./own-task.js";
import { progressOn } from "./progress.js";
import { keepPlace, showAtPlace } from "./reading-place.js";
import { countAnswers } from "./scores.js";
import { showTask } from "./task.js";

const CORRECTED = "-corrected";
const ASSIGNED = "assigned";

/**
 * @param {HTMLElement} main
 * @param {Book} book
 */
export function start(main, book) {
  tutor.start().catch((error) => tutor.stop(String(error)));
  const practice = new Practice(main, book);
  showAtPlace(() => practice.show());
}

/** @param {string} key of a published case, as in `variant-7-corrected`; gives `7` or `example` */
const numberOf = (key) => key.replace(CORRECTED, "").replace(/^(variant|own)-/, "");

class Practice {
  shown = Promise.resolve();

  /**
   * @param {HTMLElement} main
   * @param {Book} book
   */
  constructor(main, book) {
    this.main = main;
    this.book = book;
    this.words = book.words;
    this.title = document.title;
    /** @type {string | undefined} This tab keeps its variant, whatever is chosen in another. */
    this.number = recall("variant").number;
    this.own = recallOwnTask();
  }

  /** @param {string} number */
  #choose(number) {
    this.number = number;
    amend("variant", { name: "number", value: number });
  }

  /**
   * @param {Values} query
   * @param {boolean} isNewPlace
   */
  #go(query, isNewPlace = true) {
    const focused = document.activeElement?.id;
    keepPlace();
    history[isNewPlace ? "pushState" : "replaceState"](null, "", addressOf(query));
    this.show();
    if (isNewPlace) scrollTo(0, 0);
    (isNewPlace ? this.main.querySelector("h1") : document.getElementById(focused ?? ""))?.focus();
  }

  /**
   * @param {Values} query
   * @param {(Node | string)[]} parts
   */
  #link(query, ...parts) {
    const link = element("a", { href: addressOf(query) }, ...parts);
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#go(query);
    };
    return link;
  }

  /**
   * The keys of a problem's cases for a variant's number: the printed data, and any corrected ones.
   * @param {Listed} problem
   */
  #casesOf(problem, number = this.number) {
    if (number === ASSIGNED) {
      return this.own?.inputs[problem.name] ? [caseOf(this.own)] : [];
    }
    return Object.keys(problem.cases).filter((key) => numberOf(key) === number);
  }

  /**
   * The case of the student's variant that they chose, or else the one they have worked on.
   * @param {Listed} problem
   * @returns {string | undefined}
   */
  #myCase(problem) {
    const [printed, corrected] = this.#casesOf(problem);
    if (!corrected) return printed;
    const chosen = recall(`${problem.name}:chosen`)[printed];
    if (chosen === printed || chosen === corrected) return chosen;
    const done = (/** @type {string} */ key) => countAnswers(workOn(problem.name, key));
    if (done(printed) !== done(corrected))
      return done(printed) > done(corrected) ? printed : corrected;
    // Version 0.2 had one switch for all problems.
    return recall("variant").corrected ? corrected : printed;
  }

  /**
   * @param {Listed} problem
   * @param {string} key
   * @returns {Data} with no inputs, unless only this device knows them
   */
  #dataOf({ name }, key) {
    const own = key.startsWith(ASSIGNED) ? this.own?.inputs[name] : undefined;
    const inputs = own ?? (key.startsWith("drawn") ? workOn(name, key).inputs : undefined) ?? {};
    return { problem: name, case: key, inputs, lang: this.book.lang };
  }

  /** Settles once the task, if there is one, is on the page. */
  async show() {
    const query = new URLSearchParams(location.search);
    const problem = this.book.problems.find(({ name }) => name === query.get("problem"));
    const other = /** @type {HTMLAnchorElement | null} */ (document.querySelector(".app-language"));
    if (other) other.search = location.search;
    document.title = problem ? `${problem.title} — ${this.title}` : this.title;
    const heading = element("h1", { tabIndex: -1 }, problem?.title ?? this.words.title);
    const parts = problem ? this.#problem(problem, query.get("case") ?? "") : this.#overview();
    this.main.replaceChildren(heading, ...safariNote(this.words), ...parts);
    await this.shown;
  }

  /**
   * @param {Listed[]} problems
   * @param {string | undefined} number
   * @param {Values} query where to be once another is chosen
   */
  #variantChoice(problems, number, query) {
    const labels = new Map(this.own ? [[ASSIGNED, this.words.assigned]] : []);
    for (const [key, label] of problems.flatMap(({ cases }) => Object.entries(cases))) {
      if (!key.endsWith(CORRECTED)) labels.set(numberOf(key), label);
    }
    const choice = element("select", { id: "variant" }, new Option(this.words.choose, ""));
    choice.append(...[...labels].map(([value, label]) => new Option(label, value)));
    choice.value = labels.has(number ?? "") ? (number ?? "") : "";
    choice.onchange = () => {
      this.#choose(choice.value);
      this.#go(query, false);
    };
    return element("div", {}, element("label", { htmlFor: choice.id }, this.words.variant), choice);
  }

  /** @param {string | undefined} shown a variant's number or a case's key */
  #handingIn(shown) {
    return this.own && shown?.startsWith(ASSIGNED) ? [handingIn(this.book, this.own)] : [];
  }

  #overview() {
    const { book, words } = this;
    const rows = book.problems.map((problem) => {
      const state = element("small", {}, ...this.#progress(problem));
      onReturn(state, () => state.replaceChildren(...this.#progress(problem)));
      const place = element("span", { className: "practice-place" }, problem.place);
      const title = element("span", {}, place, " ", problem.title);
      return element("li", {}, this.#link({ problem: problem.name }, title, " ", state));
    });
    const loader = ownTaskLoader(book, (own) => {
      this.own = own;
      this.#choose(ASSIGNED);
      this.#go({}, false);
    });
    return [
      this.#variantChoice(book.problems, this.number, {}),
      ...this.#handingIn(this.number),
      loader,
      element("h2", {}, words.problems),
      element("ul", { className: "practice-list" }, ...rows),
    ];
  }

  /**
   * Work on a variant's other data is listed too, so that none looks lost.
   * @param {Listed} problem
   */
  #progress(problem) {
    const { book, words } = this;
    const mine = this.#myCase(problem);
    if (!mine) return [this.number === ASSIGNED ? words.notAssigned : words.notStarted];
    const keys = this.#casesOf(problem).filter(
      (key) => key === mine || countAnswers(workOn(problem.name, key)),
    );
    return keys.map((key) => {
      const title = key.endsWith(CORRECTED) ? words.corrected : keys[1] && words.printed;
      return progressOn(book, this.#dataOf(problem, key), title ?? "");
    });
  }

  /**
   * @param {Listed} problem
   * @param {string} linked a case that the address names, which may be someone else's variant
   */
  #problem(problem, linked) {
    const { book, words } = this;
    const here = { problem: problem.name };
    // Sound data have no corrected twin.
    const twin = this.#casesOf(problem, numberOf(linked)).at(linked.endsWith(CORRECTED) ? -1 : 0);
    const other = /^drawn-\d{1,9}$/.test(linked) ? linked : twin;
    const key = other ?? this.#myCase(problem);
    const isDrawn = key?.startsWith("drawn");
    const links = [
      this.#link({}, `← ${words.all}`),
      element("a", { href: problem.chapter }, words.chapter),
      element("a", { href: `chapters/${book.lang}/tables.html` }, words.tables),
    ];
    /** @type {Node[]} */
    const parts = [element("nav", { className: "practice-links" }, ...links)];
    if (!isDrawn) {
      parts.push(this.#variantChoice([problem], other ? numberOf(other) : this.number, here));
    }
    if (key) {
      const place = element("div");
      this.shown = showTask(place, book, this.#dataOf(problem, key));
      const choice = this.#correctedChoice(problem, key, Boolean(other));
      parts.push(...choice, ...this.#handingIn(key), place);
    } else {
      parts.push(element("p", {}, this.number ? words.noSuchVariant : words.chooseFirst));
    }
    return [...parts, this.#actions(problem, key)];
  }

  /**
   * @param {Listed} problem
   * @param {string} key
   * @param {boolean} isLinked
   */
  #correctedChoice(problem, key, isLinked) {
    const printed = key.replace(CORRECTED, "");
    if (!(`${printed}${CORRECTED}` in problem.cases)) return [];
    const box = element("input", { id: "corrected", type: "checkbox", checked: key !== printed });
    box.onchange = () => {
      const linked = printed + (box.checked ? CORRECTED : "");
      chooseCase(problem, linked);
      this.#go({ problem: problem.name, ...(isLinked && { case: linked }) }, false);
    };
    return [
      element("label", { className: "app-tick" }, box, this.words.corrected),
      element("p", { className: "solver-hint" }, this.words.whyCorrected),
    ];
  }

  /**
   * @param {Listed} problem
   * @param {string | undefined} key
   */
  #actions(problem, key) {
    const { book, words } = this;
    const here = { problem: problem.name };
    const next = book.problems[book.problems.indexOf(problem) + 1];
    const draw = () => this.#go({ ...here, case: `drawn-${Math.floor(Math.random() * 1e9)}` });
    const restart = () => {
      if (!key || !confirm(words.sure)) return;
      if (key === this.#myCase(problem)) chooseCase(problem, key); // Its answers will not say so.
      forgetWork(problem.name, key);
      this.show();
    };
    const actions = [button(words.another, draw)];
    if (key?.startsWith("drawn")) actions.push(button(words.back, () => this.#go(here)));
    if (key) actions.push(button(words.restart, restart));
    for (const each of actions) each.className = "app-quiet";
    if (next) actions.push(button(`${words.next} →`, () => this.#go({ problem: next.name })));
    return element("div", { className: "app-actions" }, ...actions);
  }
}

/**
 * Remembers whether a variant of this problem is worked on its printed or its corrected data.
 * @param {Listed} problem
 * @param {string} key
 */
function chooseCase(problem, key) {
  amend(`${problem.name}:chosen`, { name: key.replace(CORRECTED, ""), value: key });
}

/**
 * Safari, whose engine every browser on an iPhone uses, spares only an installed site's storage.
 * @param {Words} words
 */
function safariNote(words) {
  const isSafe =
    !navigator.vendor?.startsWith("Apple") || matchMedia("(display-mode: standalone)").matches;
  return isSafe ? [] : [folded(words.safari, element("p", {}, words.safariAdvice))];
}

/** @param {Values} query */
function addressOf(query) {
  return location.pathname + (query.problem ? `?${new URLSearchParams(query)}` : "");
}
