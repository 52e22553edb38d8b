// The grammars, run by the library that VS Code uses.
//
// A file in `colors/` is named after its language. In it, `«scope text»` says that the scope of
// each character of the text starts so, and `«plain text»` that it has none.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { parse } from "smol-toml";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import manifest from "../package.json";

const MARK = /«(\S+) (.*?)»/g;
const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);

async function loadGrammar(path: string): Promise<textmate.IGrammar> {
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(null),
  });
  return registry.addGrammar(textmate.parseRawGrammar(read(path), path));
}

/** The innermost scope of each character, for each line. */
function scopesIn(grammar: textmate.IGrammar, lines: string[]): string[][] {
  let state = textmate.INITIAL;
  return lines.map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap(({ startIndex, endIndex, scopes }) =>
      Array<string>(endIndex - startIndex).fill(scopes.slice(1).at(-1) ?? "plain"),
    );
  });
}

/** The keywords by which the playground colours the language. */
function keywordsOf(language: string): string[] {
  const { languages } = parse(read("../../spec/editing.toml")) as {
    languages: Record<string, { keywords: string }>;
  };
  return languages[language]?.keywords.match(/\w+/g) ?? [];
}

for (const { language, path } of manifest.contributes.grammars) {
  test(`${language} has the marked colours`, async () => {
    const lines = read(`test/colors/${language}.txt`).split("\n");
    const unmarked = (text: string) => text.replace(MARK, "$2");
    const scopes = scopesIn(await loadGrammar(path), lines.map(unmarked));
    assert.ok(lines.some((it) => it.includes("«")));
    for (const [row, line] of lines.entries()) {
      for (const { 1: expected = "", 2: text = "", index } of line.matchAll(MARK)) {
        const start = unmarked(line.slice(0, index)).length;
        for (let column = start; column < start + text.length; column++) {
          const found = scopes[row]?.[column];
          assert.ok(
            found?.startsWith(expected),
            `line ${row + 1}: \`${text}\` is ${String(found)}, not ${expected}`,
          );
        }
      }
    }
  });

  test(`${language} colours every keyword that the playground does`, async () => {
    const grammar = await loadGrammar(path);
    const isPlain = (word: string) => scopesIn(grammar, [`${word} x`])[0]?.[0] === "plain";
    assert.deepEqual(keywordsOf(language).filter(isPlain), []);
  });
}

test("the extension claims the files that purview reads without being asked", () => {
  const manual = read("../../docs/command-line.md");
  for (const { id, extensions } of manifest.contributes.languages.filter((it) => it.configuration)) {
    const row = manual.split("\n").find((it) => it.startsWith(`| \`${id}\``));
    assert.deepEqual(extensions, row?.match(/\.\w+/g));
  }
});
