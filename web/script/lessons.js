// The Lessons view: predict what a program prints.

import { ask, policyTitle, start } from "./api.js";
import { CodeView, syntaxMarks } from "./code.js";
import { button, el, prose } from "./dom.js";
import { mysteryGame, newSeed } from "./mystery.js";
import { change, openProgram, state } from "./state.js";

const GAME = { name: "mystery", title: "The mystery language" };

/** The choice that was made last for each question. @type {Map<string, number>} */
const predictions = new Map();
/** @type {Set<string>} */
const finished = new Set();

/** @returns {Promise<() => ViewContent>} */
export async function lessonsView() {
  const all = [...(start.lessons ?? []), GAME];
  const index = Math.max(
    0,
    all.findIndex((it) => it.name === state.lesson),
  );
  const open = (/** @type {string} */ lesson) => () => {
    change({ lesson, seed: state.seed || newSeed() });
    scrollTo(0, 0);
  };
  const [name, next] = [all[index]?.name ?? "", all[index + 1]];
  const content = await (name === GAME.name ? mysteryGame() : lessonPage(name));
  const entry = (/** @type {typeof GAME} */ it) => {
    const attributes = {
      id: `lesson-${it.name}`,
      type: "button",
      "aria-current": it.name === name && "page",
      click: open(it.name),
    };
    return el("li", {}, el("button", attributes, it.title, finished.has(it.name) && " ✓"));
  };
  return () => ({
    panel: [
      el(
        "div.course",
        {},
        el("nav", { "aria-label": "Lessons" }, el("ol", {}, ...all.map(entry))),
        el(
          "article",
          {},
          ...content(),
          next && button("next-lesson", `Next: ${next.title} ▶`, open(next.name)),
        ),
      ),
    ],
  });
}

/** @param {string} name @returns {Promise<() => Node[]>} */
async function lessonPage(name) {
  const { title, introduction, questions } = await ask("lesson", { lesson: name });
  const facts = await Promise.all(
    questions.map(({ source, language }) => ask("source", { source, language })),
  );
  if (questions.every((it, index) => it.choices[predictions.get(`${name}-${index}`) ?? -1]?.isRight))
    finished.add(name);
  return () => [
    el("h2", {}, title),
    ...introduction.split(/\n\s*\n/).map((it) => el("p", {}, ...prose(it))),
    ...questions.map((it, index) => questionCard(`${name}-${index}`, it, facts[index])),
  ];
}

/** @param {string} id @param {Question} question @param {Answers["source"] | undefined} facts */
function questionCard(id, { title, language, source, choices }, facts) {
  const chosen = choices[predictions.get(id) ?? -1];
  // Shading and marks would give the answer away.
  const decoration = {
    scopes: chosen?.isRight ? (facts?.scopes ?? []) : [],
    marks: facts ? syntaxMarks({ ...facts, names: [] }) : [],
  };
  const choice = (/** @type {Question["choices"][number]} */ it, /** @type {number} */ index) => {
    const { output, end } = it.result;
    const click = () => {
      predictions.set(id, index);
      change({});
    };
    const ending =
      end === "refused"
        ? "It is rejected, and does not run"
        : end === "finished"
          ? ""
          : `${output === "" ? "It stops" : "and then it stops"} with an error`;
    const attributes = {
      id: `${id}-choice-${index}`,
      type: "button",
      "aria-pressed": String(it === chosen),
      click,
    };
    return el("button.choice", attributes, output !== "" && el("pre", {}, output.trimEnd()), ending);
  };
  const explore = (/** @type {string} */ view, /** @type {string} */ label) =>
    button(`${id}-${view}`, label, () => openProgram({ language, source: `${source}\n` }, view));
  return el(
    "section.question",
    {},
    el("h3", {}, title, el("small", {}, policyTitle(language))),
    el(
      "div.pair",
      {},
      new CodeView(title).show(source, decoration).element,
      el(
        "div",
        {},
        el("p.lead", {}, "What does it print?"),
        el("div.choices", {}, ...choices.map(choice)),
        el(
          "div",
          { "aria-live": "polite" },
          chosen &&
            el(
              `p.reply.${chosen.isRight ? "right" : "wrong"}`,
              {},
              chosen.isRight ? "✓ Right. " : "✗ Not quite. ",
              ...prose(chosen.reply),
            ),
        ),
        chosen &&
          el(
            "div.choices",
            {},
            explore("source", "See the arrows"),
            explore("steps", "Step through it"),
            language === "cjass" && explore("compile", "Compile it"),
          ),
      ),
    ),
  );
}
