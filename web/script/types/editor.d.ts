// What the editor works with. `spec/editing.toml` describes the fields of a syntax.

interface Syntax {
  extensions: string[];
  indent: number;
  ignoresCase: boolean;
  comment: string;
  string: string;
  opens: string;
  closes: string;
  arm: string | null;
  wrappers: Record<string, { before: string; after: string; ignored: string; unless: string }>;
}

interface Start {
  editing: { firstLanguage: string; languages: Record<string, Syntax> };
}

/** A text with its selection. */
interface Draft {
  text: string;
  start: number;
  end: number;
}

/** `text` takes the place of a range of the old text. */
interface Edit {
  from: number;
  to: number;
  text: string;
}
