// The extension as a user meets it, installed from its .vsix. Starting a window is slow, so the
// tests of one folder share a window, and each goes on from the one before.

import assert from "node:assert/strict";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { copyOfProject, download } from "../../../tests/downloads/downloads.js";
import { Editor } from "./editor.mts";

const BUILD = "purview: Build Map";
const PROBLEM = ".markers-panel .monaco-list-row";
const NOTIFICATION = ".notification-list-item";

let editor: Editor;
const project = copyOfProject();
const inProject = (path: string) => join(project, path);
const see = (selector: string, text: string | RegExp) => editor.find(selector, text).waitFor();
const gone = (selector: string, text: string) => editor.find(selector, text).waitFor({ state: "detached" });

before(async () => {
  // The workspace asks for a program of its own, which would leave a mark.
  writeFileSync(inProject("own-purview"), '#!/bin/sh\ntouch "$0.ran"\n', { mode: 0o755 });
  mkdirSync(inProject(".vscode"));
  writeFileSync(
    inProject(".vscode/settings.json"),
    JSON.stringify({ "purview.path": inProject("own-purview") }),
  );
  writeFileSync(inProject("tool.py"), "print(misspelt)\n");
  writeFileSync(inProject("later.hws"), "Local unclosed = (\n");
  editor = await Editor.start(download("linux-x64.vsix"));
});
afterEach((context) => editor.screenshot(context.name));
after(() => editor.stop());

test("an untrusted folder has colours, and builds nothing", async () => {
  await editor.openFolder(project, "No");
  await editor.open("main.cj");
  await see(".statusbar", "cJass, vJass and Zinc");
  await see(".view-line span > span:not(.mtk1)", /^scope$/);
  await editor.command(BUILD);
  await see(NOTIFICATION, "only in a folder that you trust");
  assert.ok(!existsSync(inProject("build")));
});

test("an error is shown while typing, once the folder is trusted", async () => {
  await editor.find(`${NOTIFICATION} .monaco-button`, "Manage Trust").click();
  await editor.find(".workspace-trust-editor .monaco-button", /^Trust$/).click();
  await gone(".statusbar", "Restricted Mode");
  await editor.page.keyboard.press("Escape");
  await editor.open("main.cj", "7:10");
  await editor.page.keyboard.insertText("; udg_Gold = wave");
  await editor.command("View: Focus Problems");
  await see(PROBLEM, /`wave` is used after its block ended.*Ln 7, Col 23/);
  await editor.page.locator(".squiggly-error").waitFor();
  await editor.open("main.cj", "7:23");
  await editor.command("File: Revert File");
  await gone(PROBLEM, "after its block ended");
});

test("the workspace has not chosen the program", () => {
  assert.ok(!existsSync(inProject("own-purview.ran")));
});

test("a hover describes a name", async () => {
  await editor.open("main.cj", "6:27");
  await editor.command("Show or Focus Hover");
  await see(".monaco-hover", /integer.Reward\(integer.level\)/);
});

test("a definition is in an included file", async () => {
  await editor.page.keyboard.press("F12");
  await see(".tab.active", "wave rewards.j");
  await see(".statusbar", "Ln 3, Col 9");
});

test("a name is explained, in text that is not saved", async () => {
  await editor.open("wave rewards.j", "4:26");
  await editor.page.keyboard.insertText(" + 0 * udg_Gold");
  await editor.command("purview: Explain Name");
  await see(".view-line", /`udg_Gold`.is.a.global/);
  await editor.open("wave rewards.j", "4:13");
  await editor.command("purview: Explain Name");
  await see(".view-line", /`level`.is.a.parameter/);
});

test("a build saves the files, and writes the map", async () => {
  await editor.command(BUILD);
  await see(".output-view .view-line", /Built.build\/arena\.w3x/);
  assert.match(readFileSync(inProject("src/wave rewards.j"), "utf8"), /0 \* udg_Gold/);
  assert.ok(existsSync(inProject("build/arena.w3x")));
});

test("a failed build lists its errors, and an open file has each once", async () => {
  await editor.command("View: Close All Editor Groups");
  rmSync(inProject("build"), { recursive: true });
  appendFileSync(inProject("src/wave rewards.j"), 'string title = "🌍" + missing\n');
  await editor.command(BUILD);
  await editor.find(PROBLEM, /`missing`.*purview build.*Ln 6, Col 23/).click();
  await gone(PROBLEM, "purview build");
  await see(PROBLEM, /`missing`.*Ln 6, Col 23/);
  assert.ok(!existsSync(inProject("build/arena.w3x")));
});

test("a mistake in the project file is shown as text", async () => {
  appendFileSync(inProject("purview.toml"), '"[Fix](command:workbench.action.reloadWindow)" = 1\n');
  await editor.command(BUILD);
  await see(PROBLEM, /unknown.*purview build/);
  await see(NOTIFICATION, "(command:workbench.action.reloadWindow)");
  assert.equal(await editor.page.locator(`${NOTIFICATION}-message a`).count(), 0);
});

test("a folder without a project file gets one", async () => {
  await editor.command("View: Close All Editor Groups");
  await editor.command("Notifications: Clear All Notifications");
  rmSync(inProject("purview.toml"));
  rmSync(inProject("src"), { recursive: true });
  renameSync(inProject("arena.w3x"), inProject("-my arena.w3x"));
  await editor.command(BUILD);
  await editor.find(".quick-input-list .monaco-list-row", "-my arena.w3x").click();
  await see(".output-view .view-line", /Built.build\/-my.arena\.w3x/);
  assert.ok(existsSync(inProject("build/-my arena.w3x")));
});

test("an error inside the map is listed under the project file", async () => {
  const settings = readFileSync(inProject("purview.toml"), "utf8");
  writeFileSync(
    inProject("purview.toml"),
    settings.replace("build/", "again/").replace('"-my', '"build/-my'),
  );
  writeFileSync(inProject("Blizzard.j"), "native BJDebugMsg takes string text returns nothing\n");
  await editor.command(BUILD);
  await see(PROBLEM, /arena\.w3x\/war3map\.j:\d+:\d+: .*`InitBlizzard`/);
  await see(PROBLEM, "purview.toml");
});

test("Python is served only when a setting asks", async () => {
  await editor.open("tool.py");
  await editor.command("View: Keep Editor");
  // The server answers in order, so an answer about a later file shows that it ignored this one.
  await editor.open("later.hws");
  await editor.command("View: Focus Problems");
  await see(PROBLEM, "later.hws");
  assert.equal(await editor.find(PROBLEM, "misspelt").count(), 0);
  editor.setUserSettings({ "purview.additionalLanguages": ["python"] });
  await see(PROBLEM, "misspelt");
});

test("the user can choose the program, by its full path", async () => {
  editor.setUserSettings({ "purview.path": "own-purview" });
  await see(NOTIFICATION, "must be the full path");
  assert.ok(!existsSync(inProject("own-purview.ran")));
  editor.setUserSettings({ "purview.path": inProject("own-purview") });
  for (let tries = 0; tries < 600 && !existsSync(inProject("own-purview.ran")); tries++)
    await setTimeout(100);
  assert.ok(existsSync(inProject("own-purview.ran")));
});
