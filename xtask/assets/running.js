// The code of a case, for the playground. That runs the finished crate, so it is each chunk's last version.
"use strict";

(() => {
  const { element, substitute, top } = window.tanglewood;

  /** @param {HTMLElement} reference @param {HTMLElement} code */
  function unfold(reference, code) {
    const indent = reference.previousSibling?.textContent?.match(/ *$/)?.[0] ?? "";
    code.innerHTML = code.innerHTML.replaceAll("\n", `\n${indent}`);
    if (reference.dataset.words) substitute(code, JSON.parse(reference.dataset.words));
    reference.replaceWith(code);
  }

  /** A version's code, with any earlier version that it takes in. @param {ChunkVersion[]} versions @returns {HTMLElement} */
  function whole(versions, number = versions.length - 1) {
    const code = element("span", { innerHTML: versions[number].code });
    for (const earlier of /** @type {NodeListOf<HTMLElement>} */ (code.querySelectorAll("a[data-version]"))) {
      unfold(earlier, whole(versions, Number(earlier.dataset.version)));
    }
    return code;
  }

  /** @param {Element} code @param {string} name */
  function referenceTo(code, name) {
    return [...code.querySelectorAll("a")].find((link) => link.dataset.chunk === name && !link.dataset.words);
  }

  /** The chunk that uses `name` where that was first explained. @param {Chunks} known @param {string} name */
  function userOf(known, name) {
    const pageOf = (/** @type {ChunkVersion[] | undefined} */ versions) => versions?.[0].href.split("#")[0];
    for (const [title, versions] of known) {
      const mayUse = title !== name && pageOf(versions) === pageOf(known.get(name)) && versions.some(({ code }) => code.includes("data-chunk"));
      const code = mayUse && whole(versions);
      if (code && referenceTo(code, name)) return { title, code };
    }
    return undefined;
  }

  window.tanglewood.running = (known, name) => {
    const versions = known.get(name);
    if (!versions) return undefined;
    const marked = element("mark", {}, whole(versions));
    const { title, code } = userOf(known, name) ?? { title: name, code: element("span", {}, marked) };
    const reference = referenceTo(code, name);
    if (reference) unfold(reference, marked);
    for (const link of code.querySelectorAll("a")) {
      const last = known.get(link.dataset.chunk ?? "")?.at(-1);
      link.href = new URL(last?.href ?? "", top).href;
      link.dataset.number = last?.number;
    }
    // The lines that only take pictures would crowd the algorithm.
    const innerHTML = code.innerHTML.replace(/\n *<small class="faint">[^<]*<\/small>/g, "").replace(/<small class="faint">[^<]*<\/small>\n */g, "");
    const caption = element("figcaption", {}, element("span", { className: "name" }, title));
    return element("figure", { className: "chunk" }, caption, element("pre", {}, element("code", { className: "nohighlight", tabIndex: 0, innerHTML })));
  };
})();
