// Connects the commands and the language server to VS Code.

import { commands, type ExtensionContext, window } from "vscode";
import { Builder } from "./build";
import { Executable } from "./executable";
import { Explanations } from "./explain";
import { showError } from "./messages";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: ExtensionContext): void {
  const executable = new Executable(context.extensionPath);
  server = new Server(executable);
  const explanations = new Explanations(server);
  const builder = new Builder(executable);
  context.subscriptions.push(
    server,
    explanations,
    builder,
    commands.registerCommand("purview.build", () => builder.build().catch(showError)),
    commands.registerCommand("purview.explain", () =>
      explanations.show(window.activeTextEditor).catch(showError),
    ),
  );
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
