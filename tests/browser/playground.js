// Starts `purview serve` and a headless Chromium, for a file of tests.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const PURVIEW = process.env.PURVIEW ?? "target/debug/purview";

/** A cJass program whose one warning is of a handle that it does not set to null. */
export const LEAKING = "nothing main() {\n  group all = CreateGroup()\n  DestroyGroup(all)\n}";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export class Playground {
  /** @returns {Promise<Playground>} */
  static async start() {
    const folders = (process.env.PATH ?? "").split(delimiter);
    const executablePath = process.env.CHROMIUM ?? folders.map((it) => join(it, "chromium")).find(existsSync);
    assert.ok(executablePath, "put `chromium` on the PATH, or name it in CHROMIUM");
    const playground = new Playground();
    playground.browser = await chromium.launch({ executablePath, args: QUIET });
    playground.server = spawn(PURVIEW, ["serve", "--port", "0", "--no-open"]);
    const [greeting] = await once(playground.server.stdout, "data");
    playground.address = /http:\S+/.exec(greeting)[0];
    return playground;
  }

  /** What went wrong in any page, and what any asked of another site. @type {string[]} */
  mishaps = [];

  /**
   * @param {string | Record<string, string>} link An address, or the fields of a link.
   * @param {import("playwright-core").BrowserContextOptions} [options]
   * @returns {Promise<import("playwright-core").Page>}
   */
  async open(link = {}, options = {}) {
    await this.page?.close();
    const page = (this.page = await this.browser.newPage({
      viewport: { width: 1280, height: 800 },
      ...options,
    }));
    page.on("pageerror", (error) => this.mishaps.push(error.message));
    page.on(
      "request",
      (it) =>
        it.url().startsWith(this.address) || it.url().startsWith("file:") || this.mishaps.push(it.url()),
    );
    await page.goto(
      typeof link === "string" ? link : `${this.address}#${new URLSearchParams({ v: "1", ...link })}`,
    );
    return settled(page);
  }

  async stop() {
    this.server.kill();
    await this.browser.close();
    assert.deepEqual(this.mishaps, []);
  }
}

/** Waits until the page shows the answer to the last change. @param {import("playwright-core").Page} page */
export async function settled(page) {
  await page.waitForSelector("body[aria-busy=false]");
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  return page;
}

/** @param {import("playwright-core").Page} page @param {string} selector @returns {Promise<string[]>} */
export async function texts(page, selector) {
  return (await settled(page)).locator(selector).allTextContents();
}
