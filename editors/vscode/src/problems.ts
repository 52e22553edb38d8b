// Shows a build's findings in the Problems panel.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import {
  Diagnostic,
  DiagnosticRelatedInformation,
  DiagnosticSeverity,
  Disposable,
  languages,
  Location,
  Position,
  Range,
  Uri,
  workspace,
} from "vscode";
import { PROJECT_FILE } from "./project";
import { type Finding, type Note, place, type Point, utf16Column } from "./report";

const SOURCE = "purview build";

export class BuildProblems implements Disposable {
  private readonly collection = languages.createDiagnosticCollection(SOURCE);
  private readonly listeners = [
    // An edit moves the lines, and from then on the server reports on the file.
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.collection.delete(document.uri);
    }),
    languages.onDidChangeDiagnostics(({ uris }) => {
      for (const uri of uris) this.dropRepeated(uri);
    }),
  ];

  /** `failure` is why the build stopped, if that has no place in a source. */
  replace(folder: string, findings: Finding[], failure?: string): void {
    const sources = new Sources(folder);
    const inProject = new Location(Uri.file(resolve(folder, PROJECT_FILE)), new Position(0, 0));
    const entries = findings.map((finding): [Uri, Diagnostic[]] => {
      const location = sources.locate(finding, finding.end);
      // A trigger's text is inside the map, where VS Code cannot open it.
      const prefix = location ? "" : `${place(finding)}: `;
      const { uri, range } = location ?? inProject;
      return [uri, [toDiagnostic(sources, finding, range, prefix)]];
    });
    if (failure) {
      entries.push([
        inProject.uri,
        [Object.assign(new Diagnostic(inProject.range, failure), { source: SOURCE })],
      ]);
    }
    this.collection.clear();
    this.collection.set(entries);
  }

  dispose(): void {
    Disposable.from(this.collection, ...this.listeners).dispose();
  }

  /** Drops what the server also reports. */
  private dropRepeated(uri: Uri): void {
    const own = this.collection.get(uri) ?? [];
    if (own.length === 0) return;
    const key = ({ code, range: { start } }: Diagnostic) =>
      JSON.stringify([code, start.line, start.character]);
    const live = new Set(
      languages
        .getDiagnostics(uri)
        .filter((it) => it.source === "purview")
        .map(key),
    );
    const kept = own.filter((it) => !live.has(key(it)));
    if (kept.length < own.length) this.collection.set(uri, kept);
  }
}

function toDiagnostic(sources: Sources, finding: Finding, range: Range, prefix: string): Diagnostic {
  const { message, help, severity, rule, related, trail } = finding;
  const diagnostic = new Diagnostic(
    range,
    prefix + message + (help ? `\nhelp: ${help}` : ""),
    severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
  );
  const relatedInformation = [...related, ...trail].flatMap((note) => {
    const location = sources.locate(note, note);
    return location ? [new DiagnosticRelatedInformation(location, note.message)] : [];
  });
  return Object.assign(diagnostic, { source: SOURCE, code: rule, relatedInformation });
}

/** The lines of the files that a build names, each read once. */
class Sources {
  private readonly files = new Map<string, string[] | undefined>();

  constructor(private readonly folder: string) {}

  /** `undefined` if the place is not in a file on the disk. */
  locate(start: Note, end: Point): Location | undefined {
    const path = resolve(this.folder, start.file);
    if (!this.files.has(path)) this.files.set(path, readLines(path));
    const lines = this.files.get(path);
    if (!lines) return undefined;
    const position = ({ line, column }: Point) =>
      new Position(line - 1, utf16Column(lines[line - 1] ?? "", column));
    return new Location(Uri.file(path), new Range(position(start), position(end)));
  }
}

function readLines(path: string): string[] | undefined {
  try {
    return new TextDecoder().decode(readFileSync(path)).split(/\r\n?|\n/);
  } catch {
    return undefined;
  }
}
