// The command that explains the name at the cursor, in a read-only document beside the editor.

import { Disposable, EventEmitter, type TextEditor, Uri, ViewColumn, window, workspace } from "vscode";
import type { Server } from "./server";

// The manifest gives this extension a language whose lines wrap.
const DOCUMENT = Uri.from({ scheme: "purview", path: "Explanation.purview" });

export class Explanations implements Disposable {
  private text = "";
  private readonly changes = new EventEmitter<Uri>();
  private readonly provider = workspace.registerTextDocumentContentProvider(DOCUMENT.scheme, {
    onDidChange: this.changes.event,
    provideTextDocumentContent: () => this.text,
  });

  constructor(private readonly server: Server) {}

  async show(editor: TextEditor | undefined): Promise<void> {
    const text = editor && (await this.ask(editor));
    if (!text) {
      void window.showInformationMessage("There is no variable, function or type at the cursor.");
      return;
    }
    this.text = text;
    this.changes.fire(DOCUMENT);
    await window.showTextDocument(DOCUMENT, { viewColumn: ViewColumn.Beside, preserveFocus: true });
  }

  dispose(): void {
    Disposable.from(this.provider, this.changes).dispose();
  }

  private async ask({ document, selection }: TextEditor): Promise<string | null> {
    const client = await this.server.connection();
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    return client.sendRequest<string | null>("purview/explain", place);
  }
}
