// Takes the reader to the right place: from the contents, from the other edition, into a fold.
{
  // The editions name their sections differently, but have the same ones in the same order.
  const BY_ORDER = "section-no-";
  const sections = [...document.querySelectorAll("article section[id]")];

  const target = () => {
    const name = location.hash.slice(1);
    if (!name.startsWith(BY_ORDER)) return document.getElementById(name);
    const section = sections[Number(name.slice(BY_ORDER.length))];
    history.replaceState(null, "", section ? `#${section.id}` : location.href.split("#")[0]);
    return section;
  };

  /** @param {Element} node */
  const unfold = (node) => {
    for (
      let box = node.closest("details");
      box;
      box = box.parentElement?.closest("details") ?? null
    ) {
      box.open = true;
    }
  };

  /** @param {Element | null | undefined} node */
  const goTo = (node) => {
    if (!node) return;
    unfold(node);
    node.scrollIntoView({ behavior: "instant" });
  };

  /** The section that the address names while its heading is in sight, or else the one being read. */
  const current = () => {
    const top = (/** @type {Element} */ section) => section.getBoundingClientRect().top;
    const named = sections.findIndex((each) => `#${each.id}` === location.hash);
    if (named >= 0 && top(sections[named]) >= 0 && top(sections[named]) < innerHeight) return named;
    const isPassed = (/** @type {Element} */ section) =>
      !section.closest("details:not([open])") && top(section) < innerHeight / 3;
    return scrollY ? sections.findLastIndex(isPassed) : 0;
  };

  /** @type {HTMLAnchorElement | null} */
  const language = document.querySelector(".btn-language-switch");
  // Not on a click alone: the link may also be copied, or opened in a new tab.
  for (const event of ["pointerdown", "focus", "click"]) {
    language?.addEventListener(event, () => {
      const problem = new URLSearchParams(location.search).get("problem") ?? "";
      const calculator = document.querySelector(`[open] > [data-problem="${CSS.escape(problem)}"]`);
      const { top = 0, bottom = 0 } = calculator?.getBoundingClientRect() ?? {};
      // With no section in its address, the page opens at the calculator.
      const index = bottom > 0 && top < innerHeight ? 0 : current();
      language.search = location.search;
      language.hash = index > 0 ? `${BY_ORDER}${index}` : "";
    });
  }

  // The theme closes a drawer on a tap beside it, but not on a link within the page.
  for (const drawer of document.querySelectorAll("dialog")) {
    drawer.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest("a[href]")) drawer.close();
    });
  }

  addEventListener("hashchange", () => {
    const node = target();
    if (node?.closest("details:not([open])")) goTo(node);
  });

  // After a reload or "Back", the browser returns to where the reader was.
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (
    performance.getEntriesByType("navigation")
  );
  const arrival = target();
  if (arrival) unfold(arrival);
  let isSettling = visit?.type === "navigate";
  if (isSettling) goTo(arrival);
  for (const event of ["pointerdown", "wheel", "keydown", "hashchange"]) {
    addEventListener(event, () => (isSettling = false), { once: true, passive: true });
  }
  addEventListener("load", async () => {
    // Formulas change the height of everything above the section as they are set.
    await window.MathJax?.startup?.promise;
    if (isSettling) goTo(arrival);
  });
}
