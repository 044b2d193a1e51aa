// Prints the median time from saving a chapter to Chromium having painted the change, in milliseconds.
// Usage: node reload.mjs PROJECT PAGE prose|chunk COMMAND... It changes the chapter, and then puts it back.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import readline from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "../../.ci/browser/chromium.js";

const [project, name, kind, program, ...words] = process.argv.slice(2);
const chapter = `${project}/book/src/${name}.md`;
const text = fs.readFileSync(chapter, "utf8");

/** The chapter with `mark` in a new first paragraph, or in a new first line of its first chunk. @param {string} mark */
const marked = (mark) => (kind === "prose" ? text.replace("\n", `\n\n${mark}\n`) : text.replace(/^<<.*>>\+?=\n/m, `$&// ${mark}\n`));

const server = spawn(program, [...words, "serve", "--port", "0"], { cwd: project, stdio: ["ignore", "pipe", "ignore"] });
const said = readline.createInterface(server.stdout)[Symbol.asyncIterator]();
const browser = await launch();
try {
  const page = await browser.newPage();
  await page.goto(`${(await said.next()).value.match(/http\S+/)[0]}${name}.html`);
  /** @type {number[]} */
  const times = [];
  for (let turn = 0; turn < 9; turn++) {
    await sleep(1500 + 37 * turn);
    const mark = `Save number ${turn}.`;
    const start = Date.now();
    fs.writeFileSync(chapter, marked(mark));
    await page.waitForFunction(`document.querySelector("main")?.textContent.includes("${mark}")`, null, { polling: "raf" });
    // This fails if the page is loaded again, which happens only after the paint.
    await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))").catch(() => {});
    times.push(Date.now() - start);
    await said.next();
  }
  console.log(times.sort((a, b) => a - b)[4]);
} finally {
  server.kill();
  fs.writeFileSync(chapter, text);
  await browser.close();
  execFileSync(program, [...words, "tangle"], { cwd: project, stdio: "ignore" });
}
