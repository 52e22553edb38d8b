// The JSON that `src/page/` writes.

/** A start and an end in the program's text. */
type Stretch = [number, number];

interface Start {
  languages: string[];
  compared: string[];
  policies: { name: string; title: string; summary: string; values: Record<string, string | null> }[];
  switches: { path: string; subject: string; values: { value: string; words: string }[] }[];
  samples?: { title: string; language: string; source: string }[];
  lessons?: { name: string; title: string }[];
  suspects?: string[];
  mystery?: { language: string; firstProgram: string; hint: string };
  handout?: {
    source: string;
    language: string;
    policy: string;
    autoFlush: boolean;
    keys: Record<string, number>;
    answers: string[];
  };
}

interface Rules {
  policy: string;
  switches: Record<string, string>;
}

interface Problem {
  at: Stretch;
  severity: "error" | "warning";
  rule: string;
  message: string;
  help: string | null;
}

interface Name {
  at: Stretch;
  role: "declaration" | "use" | "external" | "unresolved";
  variable: number;
  target: Stretch | null;
  home: number | null;
  path: number[];
  summary: string;
  lifetime: string | null;
  rule: string;
  others: [at: Stretch, isHidden: boolean, why: string][];
}

interface Scope {
  id: number;
  parent: number | null;
  title: string;
  at: Stretch | null;
  isBarrier: boolean;
}

interface Verdict {
  output: string;
  end: "finished" | "stopped" | "refused" | "given-up";
  line: number | null;
  message: string | null;
}

interface Step {
  kind: string;
  at: Stretch | null;
  words: string;
  function: string | null;
  variable: number | null;
  value: string | null;
  hider: number | null;
  depth: number;
  chain: number[];
}

interface Variable {
  name: string;
  at: Stretch | null;
  frame: number | null;
  scope: number | null;
  isMember: boolean;
}

interface Slot {
  name: string;
  type: string;
  variables: { name: string; first: number; last: number }[];
  flushes: (number | null)[];
}

interface Question {
  title: string;
  language: string;
  source: string;
  choices: { result: Verdict; isRight: boolean; reply: string }[];
}

interface Answers {
  source: {
    names: Name[];
    scopes: Scope[];
    tokens: [Stretch, string][];
    diagnostics: Problem[];
    rules: Record<string, { title: string; statement: string }>;
  };
  steps: {
    result: Verdict;
    steps: Step[];
    frames: Record<number, { title: string; scope: number }>;
    variables: Record<number, Variable>;
    isCut: boolean;
  };
  column: {
    result: Verdict;
    links: { at: Stretch; target: Stretch | null; meaning: string }[];
    diagnostics: Problem[];
    differences: number[];
    reasons: string[];
  };
  compile: { script: string | null; error: string | null; functions: { name: string; slots: Slot[] }[] };
  lesson: { title: string; introduction: string; questions: Question[] };
  experiment: { result: Verdict };
  guess: { isRight: boolean; title: string; contradiction: { program: number; result: Verdict } | null };
}

interface Mark {
  at: Stretch;
  kind: string;
}

/** What a view adds to the program's text. */
interface Decoration {
  marks?: Mark[];
  arrows?: { from: Stretch; to: Stretch }[];
  /** The scopes to stand out. */
  lit?: number[];
  /** The place whose line to point at. */
  line?: Stretch | null;
}

/** What a view shows beside the program, and on it. */
interface Shown extends Decoration {
  panel: Node[];
}
