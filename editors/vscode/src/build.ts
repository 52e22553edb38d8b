// The command that builds a project.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "smol-toml";
import { commands, Disposable, ProgressLocation, Uri, window, workspace } from "vscode";
import type { Executable } from "./executable";
import { GuidedError } from "./messages";
import { BuildProblems } from "./problems";
import { chooseProject, PROJECT_FILE } from "./project";
import { parseFindings, render } from "./report";

export class Builder implements Disposable {
  private readonly output = window.createOutputChannel("purview Build");
  private readonly problems = new BuildProblems();
  private lastBuild: Promise<unknown> = Promise.resolve();

  constructor(private readonly executable: Executable) {}

  async build(): Promise<void> {
    // If purview cannot run, that is said before anything is asked or saved.
    this.executable.path();
    const folder = await chooseProject(this.executable);
    if (!folder) return;
    // Builds take turns, so that an older one cannot finish last.
    const build = this.lastBuild.then(() =>
      window.withProgress({ location: ProgressLocation.Window, title: "Building" }, () =>
        this.compile(folder),
      ),
    );
    this.lastBuild = build.catch(() => undefined);
    await build;
  }

  dispose(): void {
    Disposable.from(this.output, this.problems).dispose();
  }

  private async compile(folder: string): Promise<void> {
    if (!(await workspace.saveAll())) throw new Error("Nothing was built, since a file could not be saved.");
    const written = await outputOf(join(folder, PROJECT_FILE));
    this.output.replace(`Building ${folder}\n`);
    this.output.show(true);
    const { status, stdout, stderr } = await this.executable.run(folder, ["compile", "--format", "json"]);
    const findings = parseFindings(stdout);
    for (const finding of findings) this.output.appendLine(render(finding));
    this.output.append(stderr);
    const hasErrors = findings.some((it) => it.severity === "error");
    const failure = status === 0 || hasErrors ? undefined : stderr.trim() || "purview stopped unexpectedly";
    this.problems.replace(folder, findings, failure);
    this.output.appendLine(status === 0 ? `Built ${written}` : "The build failed.");
    if (status !== 0) await commands.executeCommand("workbench.action.problems.focus");
  }
}

/** What the project builds. A file that is not TOML is left to purview, which says where. */
async function outputOf(projectFile: string): Promise<string> {
  const text = new TextDecoder().decode(await readFile(projectFile));
  let output;
  try {
    ({ output } = parse(text));
  } catch {
    return "the project";
  }
  if (typeof output === "string") return output;
  const message = `${PROJECT_FILE} does not say what to build. Add a line such as: output = "build/arena.w3x"`;
  throw new GuidedError(message, "Open File", ["vscode.open", Uri.file(projectFile)]);
}
