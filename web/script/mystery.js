// The game: find a hidden policy by writing programs.

import { ask, policyTitle, start } from "./api.js";
import { CodeView } from "./code.js";
import { button, byId, el, menu, prose, showRunResult } from "./dom.js";
import { change, state } from "./state.js";

const mystery = start.mystery ?? { language: "", firstProgram: "", hint: "" };

const game = {
  seed: 0,
  source: mystery.firstProgram,
  guess: start.suspects?.[0] ?? "",
  /** The programs that were run. @type {string[]} */
  programs: [],
  /** The guess that was made last. */
  judged: "",
  showsSuspects: false,
};
const experimentEditor = new CodeView("Your experiment").editable(
  "experiment",
  (text) => (game.source = text),
);

export function newSeed() {
  return 1 + Math.floor(Math.random() * 1e9);
}

/** @returns {Promise<() => Node[]>} */
export async function mysteryGame() {
  const { seed } = state;
  if (game.seed !== seed) Object.assign(game, { seed, programs: [], judged: "" });
  const { programs, judged } = game;
  const runs = await Promise.all(
    programs.map(async (source) => ({ source, ...(await ask("experiment", { seed, source })) })),
  );
  const judgement = judged === "" ? null : await ask("guess", { seed, guess: judged, programs });
  const play = (/** @type {() => Partial<typeof game>} */ move) => () => {
    Object.assign(game, move());
    change({});
  };
  /** @type {[string, string][]} */
  const suspects = (start.suspects ?? []).map((it) => [it, policyTitle(it)]);
  const record = (/** @type {typeof runs[number]} */ { source, result }, /** @type {number} */ index) => {
    const program = el(
      "details",
      {},
      el("summary", {}, `Experiment ${index + 1}`),
      el("pre.output", {}, source.trimEnd()),
    );
    return el("li.card", {}, program, showRunResult(result));
  };
  const intro = `One language's scoping rules are hidden here. Your programs are written in ${policyTitle(mystery.language)}, but run by those rules. Run experiments until only one language is left.`;
  return () => [
    el("h2", {}, "The mystery language"),
    el("p", {}, intro),
    el(
      "details",
      {
        id: "suspects",
        open: game.showsSuspects,
        toggle: () => (game.showsSuspects = byId("suspects").hasAttribute("open")),
      },
      el("summary", {}, "The suspects"),
      el("ul", {}, ...suspects.map(profile)),
    ),
    el(
      "div.pair",
      {},
      el(
        "div",
        {},
        experimentEditor.show(game.source).element,
        button(
          "run-experiment",
          "Run it",
          play(() => ({ programs: [...programs, game.source], judged: "" })),
        ),
      ),
      el(
        "div",
        {},
        el(
          "div.heading",
          {},
          menu("suspect", "It is", suspects, game.guess, (guess) => (game.guess = guess)),
          button(
            "guess",
            "Guess",
            play(() => ({ judged: game.guess })),
          ),
          button("new-game", "New game", () => change({ seed: newSeed() })),
        ),
        el("div", { "aria-live": "polite" }, judgement && showJudgement(judgement)),
        el("ul.experiments", {}, ...runs.map(record).reverse()),
      ),
    ),
  ];
}

/** @param {Answers["guess"]} judgement */
function showJudgement({ isRight, title, contradiction }) {
  if (isRight) return el("p.reply.right", {}, `✓ Yes, it is ${title}.`);
  if (contradiction === null) {
    return el(
      "p.reply.wrong",
      {},
      ...prose(`✗ No. But ${title} fits all your experiments so far, so try a new kind: ${mystery.hint}.`),
    );
  }
  return el(
    "div.reply.wrong",
    {},
    `✗ No. With ${title}, experiment ${contradiction.program + 1} would have gone like this:`,
    showRunResult(contradiction.result),
  );
}

/** @param {[name: string, title: string]} suspect */
function profile([name, title]) {
  const summary = start.policies.find((it) => it.name === name)?.summary;
  return el("li", {}, el("strong", {}, `${title}: `), ...prose(`${summary}.`));
}
