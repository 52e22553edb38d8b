// Unpacks each archive into an empty folder, and uses it as the manual says.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import { copyOfProject, download, DOWNLOADS, emptyFolder } from "./downloads.js";

/** Returns the one folder that the archive has. */
function unpack(ending) {
  const cwd = emptyFolder();
  const [program, flags] = ending.endsWith(".zip") ? ["unzip", "-q"] : ["tar", "xf"];
  execFileSync(program, [flags, download(ending)], { cwd });
  const names = readdirSync(cwd);
  assert.equal(names.length, 1);
  return join(cwd, names[0]);
}

const [linux, windows, site] = ["linux-x64.tar.gz", "windows-x64.zip", "site.zip"].map(unpack);
const purview = (cwd, ...args) =>
  execFileSync(join(linux, "purview"), args, { cwd, encoding: "utf8", stdio: "pipe" });

/** What the script in a built map prints when it starts. */
function play(project, map) {
  const folder = join(emptyFolder(), "extracted");
  purview(project, "extract", map, "-o", folder);
  const script = join(folder, "war3map.j.txt");
  assert.doesNotMatch(readFileSync(script, "latin1"), /^\s*scope |\+=/m);
  return purview(project, "run", "--lang", "cjass", "--api", "common.j", "--api", "Blizzard.j", script);
}

test("every download has its checksum", () => {
  const checked = execFileSync("sha256sum", ["--check", "SHA256SUMS"], { cwd: DOWNLOADS, encoding: "utf8" });
  const names = readdirSync(DOWNLOADS).filter((it) => it !== "SHA256SUMS");
  assert.deepEqual(checked.trim().split("\n").sort(), names.map((it) => `${it}: OK`).sort());
});

test("a download has the licences of what it contains, and of nothing else", () => {
  const inFolder = (folder) => readFileSync(join(folder, "THIRD-PARTY-LICENSES.txt"), "utf8");
  const inExtension = (ending) =>
    execFileSync("unzip", ["-p", download(ending), "extension/THIRD-PARTY-LICENSES.txt"], {
      encoding: "utf8",
    });
  const known = [
    "oxc_parser",
    "clap",
    "winapi-util",
    "The MinGW-w64",
    "wasm-bindgen",
    "vscode-jsonrpc",
    "esbuild",
  ];
  const named = (text) => known.filter((it) => text.includes(`\n${it} `)).join();
  assert.equal(named(inFolder(linux)), "oxc_parser,clap");
  assert.equal(named(inFolder(windows)), "oxc_parser,clap,winapi-util,The MinGW-w64");
  assert.equal(named(inFolder(site)), "oxc_parser,wasm-bindgen");
  assert.equal(named(inExtension("linux-x64.vsix")), "oxc_parser,clap,vscode-jsonrpc");
  assert.equal(named(inExtension("no-binary.vsix")), "vscode-jsonrpc");
});

test("the manual's links lead to files of the download", () => {
  const pages = ["README.md", ...readdirSync(join(windows, "docs")).map((it) => `docs/${it}`)];
  const prose = (page) => readFileSync(join(windows, page), "utf8").replace(/`[^`\n]*`/g, "");
  for (const page of pages.filter((it) => it.endsWith(".md")))
    for (const [, path] of prose(page).matchAll(/\]\((?!http)([\w./-]+)/g))
      assert.ok(existsSync(join(windows, page, "..", path)), `${page}: ${path}`);
});

test("the site has the files that its page names", () => {
  const named = new Set(readFileSync(join(site, "index.html"), "utf8").match(/purview-\w{8}\.(js|wasm)/g));
  assert.equal([...named].filter((it) => existsSync(join(site, it))).length, 2);
});

test("the extension for Windows has the same program as the zip", () => {
  const args = ["-p", download("windows-x64.vsix"), "extension/bin/purview.exe"];
  const bundled = execFileSync("unzip", args, { maxBuffer: Infinity });
  assert.ok(bundled.equals(readFileSync(join(windows, "purview.exe"))));
});

test("the Linux archive builds a map", () => {
  const project = copyOfProject();
  purview(project, "compile");
  assert.equal(play(project, "build/arena.w3x"), "Gold: 160\n");
});

describe("under Wine", () => {
  const env = {
    ...process.env,
    LC_ALL: "C.UTF-8",
    WINEPREFIX: emptyFolder(),
    WINEDEBUG: "-all",
    // Wine would offer to download the first two, and add entries to the desktop's menus.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  };
  const run = (status, cwd, program, ...args) => {
    // Wine's services would inherit a pipe, and keep it open.
    const log = join(emptyFolder(), "log");
    const output = openSync(log, "w");
    const ended = spawnSync("wine", [join(windows, program), ...args], {
      cwd,
      env,
      stdio: ["ignore", output, output],
    });
    closeSync(output);
    const text = readFileSync(log, "utf8");
    assert.equal(ended.status, status, ended.error ?? text);
    return text;
  };

  before(() => {
    execFileSync("wineboot", ["--init"], { env, stdio: "ignore" });
    const library = join(env.WINEPREFIX, "drive_c/windows/system32/bcryptprimitives.dll");
    const exports = fileURLToPath(new URL("bcryptprimitives.def", import.meta.url));
    if (!existsSync(library)) execFileSync("x86_64-w64-mingw32-gcc", ["-shared", "-o", library, exports]);
  });
  after(() => spawnSync("wineserver", ["--kill"], { env }));

  test("purview.exe builds the same map as on Linux", () => {
    const project = copyOfProject();
    run(0, project, "purview.exe", "compile");
    purview(project, "compile", "-o", "linux.w3x");
    assert.deepEqual(
      readFileSync(join(project, "build/arena.w3x")),
      readFileSync(join(project, "linux.w3x")),
    );
  });

  test("an error names its line, and no map is written", () => {
    const project = copyOfProject();
    appendFileSync(join(project, "src/wave rewards.j"), "integer lost = missing\n");
    assert.match(run(1, project, "purview.exe", "compile"), /wave rewards\.j:6:16/);
    assert.ok(!existsSync(join(project, "build/arena.w3x")));
  });

  test("the language server takes a path as VS Code writes it on Windows", { timeout: 60_000 }, async () => {
    const project = copyOfProject();
    const uri = `file:///z%3A${join(project, "src/main.cj").split("/").map(encodeURIComponent).join("/")}`;
    const text = readFileSync(join(project, "src/main.cj"), "utf8");
    const place = { textDocument: { uri }, position: { line: 5, character: 26 } };
    const server = spawn("wine", [join(windows, "purview.exe"), "lsp"], {
      env,
      stdio: ["pipe", "pipe", "ignore"],
    });
    for (const message of [
      { id: 1, method: "initialize", params: { capabilities: {} } },
      {
        method: "textDocument/didOpen",
        params: { textDocument: { uri, languageId: "cjass", version: 1, text } },
      },
      { id: 2, method: "textDocument/definition", params: place },
      { id: 3, method: "purview/explain", params: place },
      { id: 4, method: "shutdown" },
      { method: "exit" },
    ]) {
      const body = JSON.stringify({ jsonrpc: "2.0", ...message });
      server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    }
    let answers = "";
    for await (const chunk of server.stdout.setEncoding("utf8")) {
      answers += chunk;
      if (answers.includes('"id":4')) break;
    }
    assert.match(answers, /"uri":"file:\/\/\/z(:|%3A)\/[^"]*\/src\/wave%20rewards\.j"/i);
    assert.match(answers, /`Reward` is a function .*declared on line \d+ of Z:\\\\/i);
  });

  /** A project whose map has cJass in its script, as when the editor calls its compilers. */
  function savedByEditor() {
    const project = copyOfProject();
    rmSync(join(project, "purview.toml"));
    const script = join(project, "arena.w3x/war3map.j");
    writeFileSync(script, `include "src\\\\MAIN.cj"\n${readFileSync(script, "utf8")}`);
    return project;
  }

  test("AdicHelper.exe and then jasshelper.exe build a map", () => {
    const project = savedByEditor();
    assert.match(run(0, project, "drop-in/AdicHelper.exe", "/v24", "/mappars=arena.w3x"), /Success!/);
    assert.match(
      run(0, project, "drop-in/jasshelper.exe", "common.j", "Blizzard.j", "arena.w3x"),
      /Success!/,
    );
    assert.equal(play(project, "arena.w3x"), "Gold: 160\n");
  });

  test("clijasshelper.exe builds a map, or reports why not", () => {
    const project = savedByEditor();
    const args = ["drop-in/clijasshelper.exe", "common.j", "Blizzard.j"];
    assert.match(run(1, project, ...args, "missing.w3x"), /^Compile error\./m);
    assert.match(run(0, project, ...args, "arena.w3x"), /Success!/);
    assert.equal(play(project, "arena.w3x"), "Gold: 160\n");
  });
});
