// What vodocalc/browser sends. Fields named `html` are written and escaped by that package.

export type Values = Record<string, string>;
export type Words = Record<string, string>;

export interface Field {
  name: string;
  html: string;
  options: [string, string][] | null;
  keyboard: string;
  placeholder: string;
  main: boolean;
}

export interface Case {
  key: string;
  label: string;
  inputs: Values;
}

export interface Form {
  problem: string;
  inputs: Field[];
  questions: Field[];
  cases: Case[];
  solutions: boolean;
}

export interface ChartData {
  name: string;
  title: string;
  x_label: string;
  y_label: string;
  log_x: boolean;
  log_y: boolean;
  series: { label: string; x: number[]; y: number[]; style: string }[];
  marks: { text: string; x: number; y: number; side: string }[];
}

export interface Reply {
  errors?: { group: string; name: string; message: string }[];
  html?: string;
  charts?: ChartData[];
  results?: object;
  docx?: string;
  xlsx?: string;
  marks?: Record<string, Mark>;
  score?: number;
}

export interface Mark {
  verdict: string;
  html: string;
}

/** Which task a request is about. */
export interface Data {
  problem: string;
  case: string;
  inputs: Values;
  lang: string;
}

export interface TaskField extends Field {
  kind: "formula" | "source" | "choice";
  counts: boolean;
}

export interface Task {
  origin: string;
  inputs: Values;
  html: string;
  questions: TaskField[];
}

export interface OwnTask {
  code: string;
  inputs: Record<string, Values>;
  /** Version 0.2 kept neither the student's name nor the list of all the sheet's problems. */
  name?: string;
  problems?: string[];
}

export interface Listed {
  name: string;
  title: string;
  place: string;
  chapter: string;
  cases: Values;
}

/** What the build writes into a light page. */
export interface Book {
  lang: string;
  words: Words;
  problems: Listed[];
  solutions: boolean;
  /** Whether an individual task gets its solution too. */
  solvesAll: boolean;
}

// What the page keeps on the device, and what it sends to its worker.

export interface Work {
  answers: Values;
  /** The last help given with each question: "formula" or "line". */
  helped: Values;
  inputs?: Values;
  conclusion?: string;
  /** The task's data, as text, when an answer was last typed. */
  given?: string;
  score?: number;
  /** The version of the book that gave the score. */
  markedBy?: string;
}

export interface Question {
  id: number;
  module: string;
  request: string;
  files?: Uint8Array[];
}

/** What the worker that keeps the book offline tells the pages. */
export interface Saving {
  isUpdate: boolean;
  share?: number;
  isWhole?: boolean;
  cause?: "mismatch" | "noConnection" | "noSpace";
}
