// A real VS Code: code-server on the loopback address, driven through Chromium.
//
// CODE_SERVER names its command. SCREENSHOTS names a folder for a picture after each test.

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { emptyFolder } from "../../../tests/downloads/downloads.js";

const { CODE_SERVER = "code-server", CHROMIUM, SCREENSHOTS, PATH = "" } = process.env;

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "chat.disableAIFeatures": true,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "security.workspace.trust.startupPrompt": "always",
  "workbench.quickOpen.closeOnFocusLost": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
};

export class Editor {
  page!: Page;

  private constructor(
    private readonly home: string,
    private readonly server: ChildProcess,
    private readonly address: string,
    private readonly browser: Browser,
  ) {}

  /** Starts a fresh VS Code, in which only `vsix` is installed. */
  static async start(vsix: string): Promise<Editor> {
    const home = emptyFolder();
    writeSettings(join(home, "User"), SETTINGS);
    writeFileSync(join(home, "config.yaml"), "auth: none\nbind-addr: 127.0.0.1:0\n");
    const flags = [
      ...["--config", join(home, "config.yaml"), "--user-data-dir", home],
      ...["--extensions-dir", join(home, "extensions"), "--disable-telemetry", "--disable-update-check"],
    ];
    // An empty gallery turns the marketplace off. conda-forge's code-server needs the Node.js beside it.
    const env = { HOME: home, EXTENSIONS_GALLERY: "{}", PATH: dirname(CODE_SERVER) + delimiter + PATH };
    execFileSync(CODE_SERVER, [...flags, "--install-extension", vsix], { env });
    const browser = await launchChromium();
    const server = spawn(CODE_SERVER, [...flags, "--disable-proxy"], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    for await (const line of createInterface(server.stdout)) {
      const address = /listening on (http:\S+)/.exec(line)?.[1];
      if (address) {
        server.stdout.resume();
        return new Editor(home, server, address, browser);
      }
    }
    await browser.close();
    throw new Error("code-server did not start");
  }

  /** Opens `folder` in a new window, and answers VS Code's question about trust. */
  async openFolder(folder: string, answer: "Yes" | "No"): Promise<void> {
    await Promise.all(this.browser.contexts().map((it) => it.close()));
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 850 } });
    this.page.setDefaultTimeout(60_000);
    await this.page.goto(`${this.address}?folder=${encodeURIComponent(folder)}`);
    await this.page.getByRole("button", { name: new RegExp(`^${answer}, I`) }).click();
  }

  /** In a browser, the user's settings of the scope `machine` are the remote ones. */
  setUserSettings(settings: object): void {
    writeSettings(join(this.home, "Machine"), settings);
  }

  /** Opens a file, with the cursor at `LINE:COLUMN`. */
  async open(file: string, place = "1:1"): Promise<void> {
    await this.choose("", `${file}:${place}`, file);
    await this.find(".tab.active", file).waitFor();
    const [line = "", column = ""] = place.split(":");
    await this.find(".statusbar", new RegExp(`Ln ${line}, Col ${column}\\b`)).waitFor();
  }

  async command(title: string): Promise<void> {
    await this.choose(">", title, title);
  }

  find(selector: string, hasText: string | RegExp): Locator {
    return this.page.locator(selector, { hasText }).first();
  }

  async screenshot(name: string): Promise<void> {
    if (SCREENSHOTS) await this.page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
  }

  async stop(): Promise<void> {
    await this.browser.close();
    assert.ok(this.server.pid);
    // The server has a process group of its own, with its extension hosts.
    process.kill(-this.server.pid, "SIGKILL");
    await once(this.server, "exit");
  }

  private async choose(prefix: string, typed: string, row: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(prefix + typed);
    await this.find(".quick-input-list .monaco-list-row", row).click();
  }
}

function writeSettings(folder: string, settings: object): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
}

function launchChromium(): Promise<Browser> {
  const executablePath =
    CHROMIUM ??
    PATH.split(delimiter)
      .map((it) => join(it, "chromium"))
      .find(existsSync);
  assert.ok(executablePath, "put `chromium` on the PATH, or name it in CHROMIUM");
  // No name resolves, so the page reaches nothing but the server.
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return chromium.launch({ executablePath, args });
}
