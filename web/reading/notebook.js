import { element } from "../shared/dom.js";

const ROOT = new URL("../../", import.meta.url).href;
const UNKNOWN = 'BOOK_ADDRESS = ""\n';
const LINKS = "a.btn-download-notebook-button, a.btn-download-workbook-button, a.workbook-link";

/**
 * A notebook installs the package from this site, whose address the build may not have known.
 * A link to a notebook writes it into the first cell.
 */
export function addressNotebooks() {
  for (const link of document.querySelectorAll(LINKS)) {
    if (!(link instanceof HTMLAnchorElement)) continue;
    link.onclick = async (event) => {
      event.preventDefault();
      const download = decodeURIComponent(link.pathname.split("/").pop() ?? "");
      // Without the address the notebook still works, and says how to get the package.
      const href = await addressed(link.href).catch(() => link.href);
      element("a", { href, download }).click();
    };
  }
}

/** @param {string} address */
async function addressed(address) {
  const notebook = await (await fetch(address)).json();
  /** @type {string[]} */
  const lines = notebook.cells[0].source;
  const known = `BOOK_ADDRESS = ${JSON.stringify(ROOT)}\n`;
  notebook.cells[0].source = lines.map((line) => (line === UNKNOWN ? known : line));
  const text = JSON.stringify(notebook, null, 1);
  return URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
}
