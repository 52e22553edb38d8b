// Finds the project to build, and helps a user who has none to start one.

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { RelativePattern, Uri, window, workspace } from "vscode";
import type { Executable } from "./executable";
import { GuidedError } from "./messages";

export const PROJECT_FILE = "purview.toml";

/** The folder that has the project file, or `undefined` if the user backs out. */
export async function chooseProject(executable: Executable): Promise<string | undefined> {
  const active = window.activeTextEditor?.document.uri;
  const nearest = active?.scheme === "file" ? nearestProject(dirname(active.fsPath)) : undefined;
  if (nearest) return nearest;
  const files = await workspace.findFiles(`**/${PROJECT_FILE}`);
  if (files.length === 0) return startProject(executable);
  const items = files.map((it) => ({ label: workspace.asRelativePath(it), folder: dirname(it.fsPath) }));
  const title = "Which project do you want to build?";
  return (items.length === 1 ? items[0] : await window.showQuickPick(items, { title }))?.folder;
}

/** Looks upward as purview does, but not beyond the folders that the user has opened and trusts. */
function nearestProject(folder: string): string | undefined {
  if (!workspace.getWorkspaceFolder(Uri.file(folder))) return undefined;
  if (existsSync(join(folder, PROJECT_FILE))) return folder;
  return dirname(folder) === folder ? undefined : nearestProject(dirname(folder));
}

async function startProject(executable: Executable): Promise<string | undefined> {
  const [first, ...others] = workspace.workspaceFolders ?? [];
  if (!first) {
    const message = "To build a map, open the folder that has it.";
    throw new GuidedError(message, "Open Folder", ["vscode.openFolder"]);
  }
  const root = others.length === 0 ? first : await window.showWorkspaceFolderPick();
  const map = root && (await chooseMap(root.uri));
  if (!map) return undefined;
  const folder = root.uri.fsPath;
  const { status, stderr } = await executable.run(folder, ["init", "--", ...map]);
  if (status !== 0) throw new Error(`No project was made: ${stderr.replace(/^error: /, "")}`);
  await window.showTextDocument(Uri.file(join(folder, PROJECT_FILE)), { preview: false });
  return folder;
}

/** The arguments of `purview init`: the map's path, or none for a script alone. */
async function chooseMap(root: Uri): Promise<string[] | undefined> {
  const find = (pattern: string) => workspace.findFiles(new RelativePattern(root, pattern));
  const archives = (await find("**/*.[wW]3[xXmM]")).map((it) => it.fsPath);
  const folders = (await find("**/war3map.wtg")).map((it) => dirname(it.fsPath));
  const fromRoot = (path: string) => {
    const inside = relative(root.fsPath, path);
    return inside.startsWith("..") || isAbsolute(inside) ? path : inside || ".";
  };
  const maps = [...archives, ...folders].sort().map((it) => ({ label: fromRoot(it) }));
  const browse = { label: "Another map…", description: "outside this folder" };
  const script = { label: "No map", description: "build only a script" };
  const choice = await window.showQuickPick([...maps, browse, script], {
    title: `There is no ${PROJECT_FILE} yet. Choose a map to create one.`,
    placeHolder: "The map that the World Editor saves. A build writes a copy of it, with your code.",
  });
  if (choice === script) return [];
  if (choice !== browse) return choice && [choice.label];
  const files = await window.showOpenDialog({ filters: { "Warcraft III maps": ["w3x", "w3m"] } });
  return files?.map((it) => fromRoot(it.fsPath));
}
