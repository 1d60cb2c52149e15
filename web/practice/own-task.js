// A student's individual task: read from their answer sheet by the package, and written back to it.

/** @import { Book, OwnTask, Values } from "../shared/types" */
import { button, element, folded, fromBase64, Status, saveFile } from "../shared/dom.js";
import { amend, keepAnswer, recall, remember, workOn } from "../shared/memory.js";
import { attempt } from "./task.js";
import { once } from "./worked.js";

const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
// Apart from the task, which would otherwise be lost with a sheet too large to store.
const SHEET = "assigned:sheet";

/** @param {OwnTask} task */
export const caseOf = ({ code }) => `assigned-${code}`;

/** @returns {OwnTask | null} */
export function recallOwnTask() {
  const { code, inputs, name, problems } = recall("assigned");
  return code && inputs ? { code, inputs, name, problems } : null;
}

/**
 * @param {Book} book
 * @param {(task: OwnTask) => void} loaded
 */
export function ownTaskLoader(book, loaded) {
  const { words, lang } = book;
  const status = new Status();
  const choice = element("input", { id: "own-sheet", type: "file", accept: ".xlsx,.ods" });
  choice.onchange = async () => {
    const file = choice.files?.[0];
    if (!file) return;
    await attempt(status, book, async (ask) => {
      status.show(words.checking);
      const bytes = new Uint8Array(await file.arrayBuffer());
      const content = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
      const reply = await ask("read", { name: file.name, lang }, [bytes]);
      if (!reply) return;
      const { answers, ...task } = reply;
      // The student may have put the name right since, as for a title page.
      if (task.name && task.name !== recallOwnTask()?.name) {
        amend("people", { name: "student", value: task.name });
      }
      remember("assigned", task);
      takeAnswers(book, task, answers);
      remember(SHEET, { code: task.code, name: file.name, content });
      loaded(task);
    });
    choice.value = ""; // So that the same file can be chosen again.
  };
  const label = element("label", { htmlFor: choice.id }, words.ownSheet);
  return folded(words.ownTask, label, choice, status.node);
}

/**
 * The sheet's answers fill the gaps on the device. They replace others only with consent.
 * @param {Book} book
 * @param {OwnTask} task
 * @param {Record<string, Values>} answers by problem
 */
function takeAnswers({ words, problems }, task, answers) {
  const found = problems.flatMap((problem) => {
    const kept = workOn(problem.name, caseOf(task)).answers;
    return Object.entries(answers[problem.name] ?? {})
      .map(([name, value]) => ({ problem, name, value, old: kept[name]?.trim() }))
      .filter(({ value, old }) => value !== old);
  });
  const titles = new Set(found.filter(({ old }) => old).map(({ problem }) => problem.title));
  const replaces = titles.size && confirm(words.replace.replace("%", () => [...titles].join("; ")));
  for (const field of found.filter(({ old }) => replaces || !old)) {
    keepAnswer(field.problem.name, caseOf(task), field);
  }
}

/**
 * Whose task this is, and the button that saves its sheet with the answers to all its problems.
 * @param {Book} book
 * @param {OwnTask} task
 */
export function handingIn(book, task) {
  const { words, lang } = book;
  const status = new Status();
  const here = book.problems.map(({ name }) => name).filter((name) => task.inputs[name]);
  const save = button(words.handIn, () => {
    const kept = recall(SHEET);
    // With no sheet, as after version 0.2, the package makes one from the task's data.
    const sheet = kept.code === task.code ? kept : { name: task.code, content: "" };
    const name = `${sheet.name.replace(/\.(xls[xm]|ods|csv)$/i, "")}.xlsx`;
    const request = {
      name,
      lang,
      code: task.code,
      student: task.name ?? recall("people").student ?? "",
      inputs: Object.fromEntries(here.map((each) => [each, task.inputs[each]])),
      answers: Object.fromEntries(here.map((each) => [each, workOn(each, caseOf(task)).answers])),
    };
    once([request], () =>
      attempt(status, book, async (ask) => {
        status.show(words.preparing);
        const reply = await ask("hand-in", request, [fromBase64(sheet.content)]);
        if (!reply) return;
        saveFile(name, reply.xlsx, XLSX);
        status.show(words.handedIn.replace("%", () => name));
      }),
    );
  });
  const others = (task.problems ?? []).filter((name) => !here.includes(name));
  const note = words.elsewhere.replace("%", others.join(", "));
  const hint = others.length ? element("p", { className: "solver-hint" }, note) : "";
  const code = words.code.replace("%", () => task.code);
  const whose = element("div", {}, element("strong", {}, task.name ?? ""), " ", code);
  return element("div", { className: "practice-own" }, whose, hint, save, status.node);
}
