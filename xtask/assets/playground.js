// The live playground. It keeps a list of operations; the book's own code runs them, and draws each frame.
"use strict";

(() => {
  const { element, chunks, top, run, glide, running } = window.tanglewood;
  const figure = /** @type {HTMLElement | null} */ (document.querySelector("figure.sandbox"));
  if (!figure || !run) return;
  const MOST_OPERATIONS = 400;
  const MOST_KEYS = 100;
  const BEAT = 1100;

  /** What the address holds: a kind of tree, a shape to start from, and the operations. */
  const state = { tree: "", from: "", operations: /** @type {string[]} */ ([]) };
  /** How many operations have begun, the frames of the last of those, and which of them is shown. */
  let done = 0;
  /** @type {HTMLElement[]} */
  let frames = [];
  let at = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  /** @type {(() => void) | undefined} */
  let finishGlide;
  /** @type {Promise<unknown>} */
  let busy = Promise.resolve();

  const input = element("input", { placeholder: "7, or +3 +1 -3", spellcheck: false, autocomplete: "off" });
  const message = element("p", { className: "message", role: "alert", id: "playground-message" });
  input.setAttribute("aria-describedby", message.id);
  const stage = element("div", { className: "stage", tabIndex: 0, role: "group", ariaLabel: "The tree; use the arrow keys to step" });
  const words = element("p", { className: "words", ariaLive: "polite" });
  const code = element("div", { className: "running" });
  const count = element("span", { className: "count" });
  const sequence = element("p", { className: "sequence" });
  const kinds = (figure.dataset.trees ?? "").split(" ").filter(Boolean);
  const kind = element("select", {}, ...kinds.map((name) => element("option", {}, name)));
  const switches = Object.entries({ heights: "Black heights", path: "Path", "2-3-4": "2-3-4 view" }).map(([word, label]) => {
    const box = element("input", { type: "checkbox", onchange: () => act(() => go(done, at)) });
    return { word, box, label: element("label", {}, box, label) };
  });

  /** Runs an action once those before it are over, and shows any failure beside the field. @param {() => unknown} action */
  function act(action) {
    busy = busy.then(async () => {
      figure?.setAttribute("aria-busy", "true");
      message.textContent = "";
      try {
        await action();
      } catch (fault) {
        pause();
        message.textContent = fault instanceof Error ? fault.message : String(fault);
        if (fault instanceof DOMException && fault.name === "NotSupportedError") figure?.classList.add("is-off");
      }
      figure?.setAttribute("aria-busy", "false");
    });
  }

  /** @param {string} label @param {() => unknown} action */
  function button(label, action) {
    return element("button", { type: "button", onclick: () => (pause(), act(action)) }, label);
  }

  /** @param {string} text @returns {string[]} */
  function read(text) {
    return text.replace(/[−–]/g, "-").split(/[\s,]+/).filter(Boolean).map((word) => {
      const found = /^([+-]?)(\d{1,3})$/.exec(word);
      if (!found) throw new Error(`Cannot read “${word.slice(0, 40)}”. A key is a number from 0 to 999: 3 inserts it and -3 removes it.`);
      return (found[1] || "+") + Number(found[2]);
    });
  }

  /** The keys that are in the tree after `operations`. @param {string[]} operations */
  function keysAfter(operations) {
    if (operations.length > MOST_OPERATIONS) throw new Error(`That is past the limit of ${MOST_OPERATIONS} operations.`);
    const keys = new Set(state.from.match(/\d+/g));
    for (const operation of operations) {
      keys[operation[0] === "+" ? "add" : "delete"](operation.slice(1));
      if (keys.size > MOST_KEYS) throw new Error(`That is past the limit of ${MOST_KEYS} keys.`);
    }
    return keys;
  }

  function views() {
    return switches.filter(({ box }) => box.checked).map(({ word }) => word);
  }

  /** Keeps the address true to what is shown. It needs no `at` for the last tree. */
  function writeAddress() {
    const frame = at + 1 === frames.length ? "" : `.${at}`;
    const place = done === state.operations.length && !frame ? "" : `${done}${frame}`;
    const fields = { tree: state.tree, from: state.from, keys: state.operations.join(","), show: views().join(","), at: place };
    const given = Object.entries(fields).filter(([, value]) => value);
    history.replaceState(null, "", `#${given.map(([name, value]) => `${name}=${value.replaceAll(" ", "_")}`).join("&")}`);
  }

  /** Shows a frame of the operation with this number; -1 is its last. @param {number} number @param {number} frame */
  async function go(number, frame, operations = state.operations) {
    const [before, last] = [operations.slice(0, Math.max(0, number - 1)), operations[number - 1] ?? ""];
    const html = await run?.(["frames", ...views()], `${state.tree} ${state.from || "."} : ${before.join(" ")} | ${last}`);
    frames = /** @type {HTMLElement[]} */ ([...element("div", { innerHTML: html }).querySelectorAll(".frame")]);
    [done, state.operations] = [number, operations];
    await show(frame < 0 ? frames.length - 1 : Math.min(frame, frames.length - 1));
    sequence.replaceChildren(...operations.flatMap((operation, index) => [element(index + 1 === done ? "mark" : "span", {}, operation), " "]));
  }

  /** @param {number} frame */
  async function show(frame) {
    at = frame;
    finishGlide?.();
    const [old, next] = [stage.firstElementChild, /** @type {HTMLElement} */ (frames[at].cloneNode(true))];
    words.replaceChildren(...(next.querySelector("p")?.childNodes ?? []));
    stage.replaceChildren(next);
    for (const picture of next.querySelectorAll("svg")) picture.style.minWidth = `${picture.viewBox.baseVal.width * 0.75}px`;
    for (const node of next.querySelectorAll(".node:not(.empty)")) node.addEventListener("click", () => (pause(), act(() => add([`-${node.getAttribute("data-id")}`]))));
    finishGlide = old && !matchMedia("(prefers-reduced-motion: reduce)").matches ? glide(old, next) : undefined;
    count.textContent = done ? `Operation ${done} of ${state.operations.length}, frame ${at + 1} of ${frames.length}` : "At the start";
    writeAddress();
    // Black heights and 2-3-4 nodes mean nothing in a tree without colours.
    const isPlain = Boolean(next.querySelector(".node.plain"));
    for (const { word, label } of switches) label.hidden = isPlain && word !== "path";
    const known = await chunks();
    for (const link of words.querySelectorAll("a")) link.href = new URL(known.get(link.textContent ?? "")?.at(-1)?.href ?? "", top).href;
    // A frame that shows what a case did names no chunk, so look back to the one that does.
    const mention = frames.slice(0, at + 1).findLast((own) => own.querySelector(".mention"))?.querySelector(".mention");
    const listing = at + 1 < frames.length ? running(known, mention?.textContent ?? "") : undefined;
    code.replaceChildren(listing ?? element("p", {}, "While a case runs, its code appears here."));
    listing?.querySelector("code")?.scrollTo(0, (listing.querySelector("mark")?.offsetTop ?? 0) - 60);
  }

  /** @param {1 | -1} way @returns {Promise<boolean>} Whether there was a frame to go to. */
  async function step(way) {
    if (frames[at + way]) await show(at + way);
    else if (done + way >= 0 && done + way <= state.operations.length) await go(done + way, way > 0 ? 0 : -1);
    else return false;
    return true;
  }

  /** Adds operations after the one that is shown, and plays the last of them. @param {string[]} more */
  async function add(more) {
    if (!more.length) throw new Error("Type a key first.");
    const operations = [...state.operations.slice(0, done), ...more];
    keysAfter(operations);
    await go(operations.length, 0, operations);
    play();
  }

  function random() {
    const keys = keysAfter(state.operations.slice(0, done));
    const free = Array.from({ length: keys.size < 60 ? 100 : 1000 }, (_, key) => String(key)).filter((key) => !keys.has(key));
    return add(Array.from({ length: 5 }, () => `+${free.splice(Math.random() * free.length, 1)[0]}`));
  }

  function play() {
    pause();
    player.textContent = "Pause";
    const mine = (timer = setTimeout(() => act(async () => timer === mine && ((await step(1)) && timer === mine ? play() : pause())), BEAT));
  }

  function pause() {
    clearTimeout(timer);
    timer = undefined;
    player.textContent = "Play";
  }

  /** @param {string} hash */
  async function open(hash) {
    pause();
    const address = new Map(hash.slice(1).split("&").map((pair) => /** @type {[string, string]} */ (pair.split("="))));
    const get = (/** @type {string} */ name) => decodeURIComponent(address.get(name) ?? "").replaceAll("_", " ");
    state.tree = kinds.includes(get("tree")) ? get("tree") : "";
    kind.value = state.tree || kinds[0];
    for (const { word, box } of switches) box.checked = get("show").split(",").includes(word);
    try {
      state.from = get("from");
      const operations = read(get("keys"));
      keysAfter(operations);
      const [, number = operations.length, frame = -1] = /^(\d+)(?:\.(\d+))?$/.exec(get("at")) ?? [];
      await go(Math.min(Number(number), operations.length), Number(frame), operations);
    } catch (fault) {
      state.from = "";
      await go(0, 0, []);
      throw fault;
    }
  }

  const player = element("button", { type: "button", onclick: () => (timer ? pause() : play()) }, "Play");
  const form = element("form", {}, element("label", {}, "Your own keys", input), element("button", {}, "Insert"));
  form.append(button("Remove", () => add(read(input.value).map((operation) => `-${operation.slice(1)}`)).then(() => (input.value = ""))));
  form.onsubmit = (event) => {
    event.preventDefault();
    act(() => add(read(input.value)).then(() => (input.value = "")));
  };
  kind.onchange = () => act(() => {
    [state.tree, state.from] = [kind.value, ""];
    for (const { box } of switches) box.checked = false;
    return go(state.operations.length, -1);
  });
  figure.onkeydown = (event) => {
    const way = event.key === "ArrowLeft" ? -1 : event.key === "ArrowRight" ? 1 : 0;
    const hasOwnUse = event.target instanceof Element && event.target.closest("input:not([type=checkbox]), select, code, .prepared");
    if (!way || event.altKey || hasOwnUse) return;
    event.preventDefault();
    pause();
    act(() => step(way));
  };

  /** The prepared sequences that can be run, as a menu that loads them. The others stay as they were drawn. */
  function preparedMenu() {
    const links = /** @type {HTMLAnchorElement[]} */ ([...(figure?.querySelectorAll(".prepared .to-playground") ?? [])]);
    const options = links.map((link) => element("option", { value: link.hash }, link.parentElement?.querySelector("p")?.textContent ?? "A sequence"));
    const menu = element("select", { ariaLabel: "Load a prepared sequence" }, element("option", { value: "" }, "A prepared sequence…"), ...options);
    menu.onchange = () => {
      const hash = menu.value;
      if (hash) act(() => open(hash));
    };
    // It names no state, since the reader goes on to change the tree.
    menu.onblur = () => (menu.value = "");
    figure?.classList.toggle("loads-all", links.length === figure.querySelectorAll(".prepared .stepper").length);
    return links.length ? [menu] : [];
  }

  const row = (/** @type {Node[]} */ ...items) => element("div", { className: "row" }, ...items);
  const undo = () => go(Math.max(0, state.operations.length - 1), -1, state.operations.slice(0, -1));
  const clear = () => ((state.from = ""), go(0, 0, []));
  figure.prepend(element("div", { className: "explorer" },
    form,
    message,
    row(button("Add 5 random keys", random), button("Undo", undo), button("Clear", clear), ...preparedMenu(), ...(kinds.length ? [element("label", {}, "Tree", kind)] : [])),
    element("div", { className: "views" },
      element("div", {},
        stage,
        element("div", { className: "row steps" }, button("← Back", () => step(-1)), player, button("Next →", () => step(1)), button("To the end", () => go(state.operations.length, -1)), count),
        words),
      code),
    row(...switches.map(({ label }) => label)),
    sequence,
  ));
  figure.classList.add("live");
  addEventListener("hashchange", ({ newURL }) => {
    figure.scrollIntoView();
    // Not `location`, which an earlier action may yet overwrite.
    act(() => open(new URL(newURL).hash));
  });
  const first = location.hash;
  act(async () => {
    await open(first);
    // Whoever follows a link has come for the tree.
    if (state.operations.length && figure.getBoundingClientRect().bottom > innerHeight) figure.scrollIntoView();
  });
})();
