// Finds and runs the `purview` command.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { text } from "node:stream/consumers";
import { workspace } from "vscode";
import { GuidedError } from "./messages";

export const PATH_SETTING = "purview.path";

export interface Outcome {
  /** `null` if a signal ended the command. */
  status: number | null;
  stdout: string;
  stderr: string;
}

export class Executable {
  private readonly bundled: string;

  constructor(extensionFolder: string) {
    this.bundled = join(extensionFolder, "bin", process.platform === "win32" ? "purview.exe" : "purview");
  }

  /** The path is absolute, since a relative one or a bare name could be found in the workspace. */
  path(): string {
    if (!workspace.isTrusted) {
      const message = "purview runs only in a folder that you trust.";
      throw new GuidedError(message, "Manage Trust", ["workbench.trust.manage"]);
    }
    // The setting has the scope `machine`, so VS Code ignores a workspace's value.
    const chosen = workspace.getConfiguration().get<string>(PATH_SETTING, "");
    const path = chosen || this.bundled;
    if (isAbsolute(path) && existsSync(path)) return path;
    const message = chosen
      ? `The setting ${PATH_SETTING} must be the full path of the purview command, and is "${chosen}".`
      : `This extension has no purview command for your system. Set ${PATH_SETTING} to the full path of one.`;
    throw new GuidedError(message, "Open Setting", ["workbench.action.openSettings", PATH_SETTING]);
  }

  async run(folder: string, args: string[]): Promise<Outcome> {
    const child = spawn(this.path(), args, { cwd: folder, windowsHide: true });
    child.stdin.end();
    const [stdout, stderr] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { status: child.exitCode, stdout, stderr };
  }
}
