// Notifications. VS Code turns `[text](command:name)` in one into a link that runs the command, so
// any text that may come from a project goes through `plain`.

import { commands, window } from "vscode";

/** An error with a button that leads to its cure. */
export class GuidedError extends Error {
  constructor(
    message: string,
    readonly button: string,
    readonly command: [string, ...unknown[]],
  ) {
    super(message);
  }
}

export function plain(text: string): string {
  return text.replaceAll("](", "] (");
}

/** Does not wait for the user to dismiss the notification. */
export function showError(error: unknown): void {
  const message = plain(error instanceof Error ? error.message : String(error));
  if (error instanceof GuidedError) {
    void window
      .showErrorMessage(message, error.button)
      .then((choice) => choice && commands.executeCommand(...error.command));
  } else {
    void window.showErrorMessage(message);
  }
}
