// mdBook turns the page on an arrow key. Inside a figure, a fold or anything that scrolls, that key has other work to do.
"use strict";

(() => {
  const WIDGET = "main :is(figure, pre, details, .table-wrapper, button, select, input, textarea, [tabindex])";
  /** The last thing in a widget to have the focus. @type {Element | undefined} */
  let last;

  // So that a click anywhere in one gives it the focus.
  for (const figure of document.querySelectorAll("figure.practice, figure.question, figure.sandbox")) figure.setAttribute("tabindex", "-1");
  // A keyboard must be able to reach whatever scrolls.
  for (const table of document.querySelectorAll(".table-wrapper")) table.setAttribute("tabindex", "0");

  addEventListener("focusin", ({ target }) => (last = target instanceof Element && target.closest(WIDGET) ? target : undefined));
  addEventListener("pointerdown", () => (last = undefined));
  // mdBook listens on the document, which is the next stop for the event.
  document.documentElement.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    // A widget may have removed or hidden what had the focus. The reader is still in it.
    const isLost = event.target === document.body && last?.getClientRects().length === 0;
    if (isLost || (event.target instanceof Element && event.target.closest(WIDGET))) event.stopPropagation();
  });
})();
