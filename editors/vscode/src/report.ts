// The JSON of `purview compile`, in format 1, and its text for the Output panel.

/** Lines and columns start at 1, and a column counts characters. */
export interface Point {
  line: number;
  column: number;
}

export interface Note extends Point {
  file: string;
  message: string;
}

export interface Finding extends Note {
  severity: string;
  rule: string;
  help: string | null;
  end: Point;
  related: Note[];
  trail: Note[];
}

/** A command that fails before it compiles prints nothing. */
export function parseFindings(json: string): Finding[] {
  return json ? (JSON.parse(json) as { diagnostics: Finding[] }).diagnostics : [];
}

export function place({ file, line, column }: Note): string {
  return `${file}:${line}:${column}`;
}

export function render(finding: Finding): string {
  const { severity, rule, message, help, related, trail } = finding;
  return [
    `${place(finding)}: ${severity}[${rule}]: ${message}`,
    ...[...related, ...trail].map((it) => `    ${place(it)}: ${it.message}`),
    ...(help ? [`    help: ${help}`] : []),
  ].join("\n");
}

/** VS Code's column, which starts at 0 and counts UTF-16 units. */
export function utf16Column(line: string, column: number): number {
  return Array.from(line)
    .slice(0, column - 1)
    .join("").length;
}
