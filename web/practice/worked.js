// The full solution of some data: on the page, and as a report for Word.

/** @import { Book, Data, Reply, Task, Values } from "../shared/types" */
import { drawAll, toPng } from "../shared/charts.js";
import { fetchJson, saveFile } from "../shared/dom.js";

const DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const DOUBLE_TAP_MS = 700;
/** @type {Set<string>} The files that are being made, or were saved a moment ago. */
const underWay = new Set();

/** @typedef {(action: string, more?: object) => Promise<Reply | null>} Ask null if refused */

/** @param {string} key of a case */
export const isPublished = (key) => /^(example|variant|own)\b/.test(key);

/**
 * Whether the book's working is shown for this case. An individual task is the student's to solve.
 * @param {Book} book
 * @param {Data} data
 */
export const isWorked = (book, data) =>
  data.case.startsWith("assigned") ? book.solvesAll : book.solutions;

/**
 * @param {Data} data
 * @returns {Promise<Task>}
 */
export function publishedTask(data) {
  return fetchJson(`${data.lang}/${data.problem}/${data.case}.task.json`);
}

/**
 * A published variant was solved when the book was built, and needs no Python.
 * @param {Data} data
 * @param {Ask} ask
 * @returns {Promise<Reply | null>}
 */
export function solved(data, ask) {
  return isPublished(data.case)
    ? fetchJson(`${data.lang}/${data.problem}/${data.case}.json`)
    : ask("solve");
}

/**
 * @param {HTMLElement} place
 * @param {Reply} reply
 * @param {string} lang
 */
export async function showSolution(place, reply, lang) {
  place.classList.add("solver-fresh");
  setTimeout(() => place.classList.remove("solver-fresh"), 250);
  place.innerHTML = reply.html ?? "";
  place.dataset.results = JSON.stringify(reply.results);
  await drawAll(place, reply.charts ?? [], lang);
}

/**
 * A second press for the same file does nothing.
 * @param {unknown[]} about what decides the file's content
 * @param {() => Promise<unknown>} save
 */
export async function once(about, save) {
  const file = JSON.stringify(about);
  if (underWay.has(file)) return;
  underWay.add(file);
  try {
    await save();
    setTimeout(() => underWay.delete(file), DOUBLE_TAP_MS);
  } catch (error) {
    underWay.delete(file);
    throw error;
  }
}

/**
 * The book's solution.
 * @param {Data} data
 * @param {string} book its name, for the title page
 * @param {Ask} ask
 */
export function downloadReport(data, book, ask) {
  return once([data], async () => {
    const solution = await solved(data, ask);
    if (!solution) return;
    /** @type {Values} */
    const pictures = {};
    for (const chart of solution.charts ?? []) pictures[chart.name] = await toPng(chart, data.lang);
    saveDocx(data, "solution", await ask("report", { pictures, book }));
  });
}

/**
 * @param {Data} data
 * @param {string} kind
 * @param {Reply | null} reply
 */
export function saveDocx(data, kind, reply) {
  const name = [data.problem, data.case, kind].filter(Boolean).join("-");
  if (reply?.docx) saveFile(`${name}.docx`, reply.docx, DOCX);
}
