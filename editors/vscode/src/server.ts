// Runs `purview lsp`, from when a document needs it.

import { commands, Disposable, languages, window, workspace } from "vscode";
import { LanguageClient, ShowMessageNotification } from "vscode-languageclient/node";
import { contributes } from "../package.json";
import { type Executable, PATH_SETTING } from "./executable";
import { showError } from "./messages";

const LANGUAGES_SETTING = "purview.additionalLanguages";

export class Server implements Disposable {
  private client: Promise<LanguageClient> | undefined;
  private readonly log = window.createOutputChannel("purview Server", { log: true });
  private readonly listeners: Disposable[];

  constructor(private readonly executable: Executable) {
    this.listeners = [
      workspace.onDidOpenTextDocument(this.startIfNeeded),
      workspace.onDidGrantWorkspaceTrust(this.startIfNeeded),
      // The server learns of the folders only when it starts.
      workspace.onDidChangeWorkspaceFolders(this.restart),
      workspace.onDidChangeConfiguration(async (change) => {
        if ([PATH_SETTING, LANGUAGES_SETTING].some((it) => change.affectsConfiguration(it))) {
          await this.restart();
        }
      }),
    ];
    this.startIfNeeded();
  }

  /** Rejects with the reason why the server cannot run. */
  async connection(): Promise<LanguageClient> {
    const command = this.executable.path();
    return (this.client ??= this.start(command));
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that failed to start, or has died, has been reported already.
    await client?.then((it) => it.dispose()).catch(() => undefined);
  }

  dispose(): void {
    Disposable.from(...this.listeners, this.log).dispose();
  }

  private readonly restart = async (): Promise<void> => {
    await this.stop();
    this.startIfNeeded();
  };

  private readonly startIfNeeded = (): void => {
    void commands.executeCommand("setContext", "purview.servedLanguages", servedLanguages());
    const isNeeded = workspace.textDocuments.some((it) => languages.match(selector(), it) > 0);
    if (isNeeded && workspace.isTrusted && !this.client) {
      // A failure stays in `client`, so that it is shown once and not for each document.
      this.client = this.connection();
      this.client.catch(showError);
    }
  };

  private async start(command: string): Promise<LanguageClient> {
    const options = { documentSelector: selector(), outputChannel: this.log };
    const client = new LanguageClient("purview", "purview", { command, args: ["lsp"] }, options);
    // The server sends only errors, which quote the project file.
    client.onNotification(ShowMessageNotification.type, ({ message }) => {
      showError(message);
    });
    await client.start();
    return client;
  }
}

function servedLanguages(): string[] {
  const offered = contributes.configuration.properties[LANGUAGES_SETTING].items.enum;
  const asked = workspace.getConfiguration().get<unknown>(LANGUAGES_SETTING);
  const additional = offered.filter((it) => Array.isArray(asked) && asked.includes(it));
  return [...contributes.grammars.map((it) => it.language), ...additional];
}

function selector(): { scheme: string; language: string }[] {
  return servedLanguages().flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ scheme, language })),
  );
}
