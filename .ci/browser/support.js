// One Chromium for a file of tests, and a way to visit a page in it.
import assert from "node:assert/strict";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launch } from "./chromium.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const site = pathToFileURL(path.join(root, "target/book/")).href;
const browser = await launch();
after(() => browser.close());

// Runs `body` on a page, and fails on any console error or any request that leaves `base`.
export async function visit(base, file, options, body) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  await context.route((url) => !url.href.startsWith(base) && url.protocol !== "blob:", (route) => {
    faults.push(`outside request: ${route.request().url()}`);
    return route.abort();
  });
  await page.goto(base + file);
  await body(page);
  await context.close();
  assert.deepEqual(faults, []);
}
