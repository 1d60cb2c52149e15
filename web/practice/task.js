/** @import { Book, Data, Task } from "../shared/types" */
import { button, element, folded, Status } from "../shared/dom.js";
import { changeWork, onReturn, workOn } from "../shared/memory.js";
import { tutor } from "../shared/python.js";
import { fill, peopleFields } from "./fields.js";
import { Steps } from "./steps.js";
import {
  downloadReport,
  isPublished,
  isWorked,
  once,
  publishedTask,
  saveDocx,
  showSolution,
  solved,
} from "./worked.js";

/**
 * Fills `place` with a task, its answers, and the solution and the report that come on request.
 * @param {HTMLElement} place
 * @param {Book} book
 * @param {Data} chosen with no inputs, unless only this device knows them
 */
export function showTask(place, book, chosen) {
  const { words } = book;
  const status = new Status();
  place.replaceChildren(status.node);
  return attempt(status, book, async (ask) => {
    /** @type {Task | null} */
    const task = await (isPublished(chosen.case) ? publishedTask(chosen) : ask("task", chosen));
    if (!task) return;
    const data = { ...chosen, inputs: task.inputs };
    place.replaceChildren(
      element("h2", {}, task.origin),
      element("div", { className: "practice-task", innerHTML: task.html }),
      element("h2", {}, words.answers),
      element("p", { className: "solver-hint" }, words.how),
      new Steps(book, data, task).node,
      ownReport(book, data),
      isWorked(book, data) ? solution(book, data) : "",
    );
  });
}

/**
 * Does some work that may ask Python, and shows its progress, its refusal or a way to retry.
 * @param {Status} status
 * @param {Book} book
 * @param {(ask: (action: string, more?: object, files?: Uint8Array<ArrayBuffer>[]) => Promise<any>) => Promise<unknown>} work
 */
export async function attempt(status, book, work) {
  const { words } = book;
  const loading = (/** @type {number} */ share) => status.progress(words.loading, share);
  status.show();
  try {
    await work(async (action, more, files) => {
      const reply = await tutor.ask({ action, ...more }, { loading, files });
      status.show(reply.errors?.[0].message ?? "");
      return reply.errors ? null : reply;
    });
  } catch (error) {
    console.warn(error);
    status.show(
      words.failed,
      button(words.retry, () => attempt(status, book, work)),
    );
  }
}

/**
 * @param {Book} book
 * @param {Data} data
 */
function solution(book, data) {
  const status = new Status();
  const place = element("div", { className: "solver-solution" });
  const save = button(book.words.report, () =>
    attempt(status, book, (ask) =>
      downloadReport(data, book.words.book, (action, more) => ask(action, { ...data, ...more })),
    ),
  );
  const box = folded(book.words.solution, save, status.node, place);
  box.ontoggle = () => {
    if (!box.open || place.hasChildNodes()) return;
    attempt(status, book, async (ask) => {
      const reply = await solved(data, (action) => ask(action, data));
      if (reply) await showSolution(place, reply, book.lang);
    });
  };
  return box;
}

/**
 * @param {Book} book
 * @param {Data} data
 */
function ownReport(book, data) {
  const { words } = book;
  const status = new Status();
  const people = peopleFields(words);
  const text = element("textarea", { id: "report-conclusion", rows: 4 });
  const refresh = () => fill(text, workOn(data.problem, data.case).conclusion ?? "");
  refresh();
  onReturn(text, refresh);
  text.oninput = () => changeWork(data.problem, data.case, { conclusion: text.value });
  const save = button(words.ownReport, () => {
    const request = {
      ...data,
      people: people.values,
      code: data.case.match(/^assigned-(?!own$)(.*)/)?.[1] ?? "",
      answers: workOn(data.problem, data.case).answers,
      conclusion: text.value,
    };
    attempt(status, book, (ask) =>
      once([request], async () => saveDocx(data, "report", await ask("own-report", request))),
    );
  });
  const hint = element("p", { className: "solver-hint" }, words.ownReportHolds);
  const label = element("label", { htmlFor: text.id }, words.conclusion);
  return folded(words.ownReportTitle, hint, people.node, label, text, save, status.node);
}
