// What the tests of the downloads and of the VS Code extension share.
//
// DOWNLOADS names the folder that `cargo xtask dist` wrote.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const SCRATCH = mkdtempSync(join(tmpdir(), "purview-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true, maxRetries: 5 }));

export const DOWNLOADS = resolve(process.env.DOWNLOADS ?? join(HERE, "../../target/dist-dev"));

/** The path of the download whose name ends so. @param {string} ending */
export function download(ending) {
  const name = readdirSync(DOWNLOADS).find((it) => it.endsWith(ending));
  assert.ok(name, `${DOWNLOADS} has no file that ends in ${ending}`);
  return join(DOWNLOADS, name);
}

/** An empty folder, which is removed when the tests end. */
export function emptyFolder() {
  return mkdtempSync(join(SCRATCH, "folder-"));
}

/** A copy of `project/`, in a folder whose name a shell would mangle. */
export function copyOfProject() {
  const folder = join(emptyFolder(), "моя карта & $HOME's");
  cpSync(join(HERE, "project"), folder, { recursive: true });
  // The editor's binary lists of triggers and of their texts, both empty.
  const numbers = (/** @type {number[]} */ ...all) => Buffer.from(Uint32Array.from(all).buffer);
  const triggers = Buffer.concat([Buffer.from("WTG!"), numbers(7, 0, 2, 0, 0)]);
  writeFileSync(join(folder, "arena.w3x/war3map.wtg"), triggers);
  writeFileSync(
    join(folder, "arena.w3x/war3map.wct"),
    Buffer.concat([numbers(1), Buffer.of(0), numbers(0, 0)]),
  );
  return folder;
}
