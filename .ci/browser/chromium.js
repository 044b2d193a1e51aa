// The system's Chromium, or the one that CHROMIUM names, kept off the network.
import { execSync } from "node:child_process";
import { chromium } from "playwright-core";

/** @param {string[]} more Further arguments. @returns {Promise<import("playwright-core").Browser>} */
export function launch(...more) {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", ...more],
  });
}
