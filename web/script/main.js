// The frame around the views: tabs, the toolbar, the editor and its errors.

import { ask, policyTitle, start } from "./api.js";
import { CodeView, colours, underlines } from "./code.js";
import { compareView } from "./compare.js";
import { askToCompile, compileView } from "./compile.js";
import { button, byId, el, lineOf, menu, present, prose, refill } from "./dom.js";
import { lessonsView } from "./lessons.js";
import { sourceView } from "./source.js";
import { change, follow, link, onChange, openProgram, state, subject, writtenIn } from "./state.js";
import { stepsView } from "./steps.js";

/** Each view asks what it needs, and gives a function that draws it if it is still wanted.
 * @type {Record<string, (facts: Answers["source"]) => Promise<() => Shown>>} */
const VIEWS = { source: async (facts) => () => sourceView(facts), steps: stepsView, compare: compareView };
if (start.handout === undefined || start.handout.language === "cjass") VIEWS["compile"] = compileView;
if (start.handout === undefined) VIEWS["lessons"] = lessonsView;

/** Browsers refuse to rewrite the address many times a second. */
const LINK_DELAY = 300;

const editor = new CodeView("The program").editable(
  "source",
  (source) => change({ source, name: editor.input?.selectionStart ?? -1 }),
  (name) => name !== state.name && change({ name }),
);
let [isDrawing, isStale, linkTimer] = [false, false, 0];

/** Changes that come while an answer is awaited cost one more question. */
async function render() {
  isStale = true;
  clearTimeout(linkTimer);
  linkTimer = setTimeout(() => history.replaceState(null, "", link()), LINK_DELAY);
  if (isDrawing) return;
  [isDrawing, document.body.ariaBusy] = [true, "true"];
  while (isStale) {
    isStale = false;
    await draw().catch((/** @type {Error} */ error) => {
      editor.show(state.source, { scopes: [] });
      refill(byId("panel"), []);
      complain(error.message);
    });
  }
  [isDrawing, document.body.ariaBusy] = [false, "false"];
}

async function draw() {
  if (!Object.hasOwn(VIEWS, state.view)) state.view = "source";
  document.body.dataset["view"] = state.view;
  refill(byId("tabs"), Object.keys(VIEWS).map(tab));
  refill(byId("toolbar"), toolbar());
  // Its answer is remembered, and is worked out beside the first.
  if (state.view === "compile" && state.language === "cjass") askToCompile();
  const facts = await ask("source", subject());
  const show = await VIEWS[state.view]?.(facts);
  if (isStale || show === undefined) return;
  const { panel, marks = [], ...decoration } = show();
  complain("");
  refill(byId("panel"), panel);
  refill(byId("problems"), facts.diagnostics.map(problem));
  editor.show(state.source, {
    ...decoration,
    scopes: facts.scopes,
    marks: [...colours(facts), ...underlines(facts.diagnostics), ...marks],
  });
  const centre = decoration.line ?? marks.at(-1)?.at;
  if (centre && document.activeElement !== editor.input) editor.reveal(centre);
}

/** @param {string} message */
function complain(message) {
  byId("notice").hidden = message === "";
  byId("notice").replaceChildren(...prose(`${message.charAt(0).toUpperCase()}${message.slice(1)}.`));
}

/** @param {string} view */
function tab(view) {
  const attributes = {
    id: `tab-${view}`,
    type: "button",
    "aria-current": view === state.view && "page",
    click: () => change({ view }),
  };
  return el("button", attributes, view);
}

/** @returns {Node[]} */
function toolbar() {
  /** @type {(names: string[]) => [string, string][]} */
  const titled = (names) => names.map((it) => [it, policyTitle(it)]);
  const { samples = [] } = start;
  const sample = samples.findIndex((it) => it.source === state.source);
  /** @type {[string, string][]} */
  const examples = samples.map((it, index) => [String(index), `${policyTitle(it.language)}: ${it.title}`]);
  if (sample < 0) examples.unshift(["-1", "Your own program"]);
  const pick = (/** @type {string} */ index) => openProgram(samples[Number(index)] ?? state);
  const switched = start.switches
    .filter((it) => it.path in state.switches)
    .map(({ path, subject: words, values }) => {
      const switches = Object.fromEntries(Object.entries(state.switches).filter(([other]) => other !== path));
      return button(
        `undo-${path}`,
        `but ${words} ${values.find((it) => it.value === state.switches[path])?.words} ✕`,
        () => change({ switches }),
      );
    });
  return present([
    samples.length > 0 && menu("example", "Example", examples, String(sample), pick),
    samples.length > 0 &&
      menu("language", "Written in", titled(start.languages), state.language, (it) => change(writtenIn(it))),
    menu("policy", "Scoping rules of", titled(start.policies.map((it) => it.name)), state.policy, (policy) =>
      change({ policy, switches: {} }),
    ),
    ...switched,
  ]);
}

/** @param {Problem} problem */
function problem({ at, severity, message, help }) {
  const click = () => {
    editor.input?.focus();
    editor.input?.setSelectionRange(...at);
    change({ name: at[0] });
  };
  const where = el(
    "button",
    { type: "button", click },
    `${severity === "error" ? "Error" : "Warning"} on line ${lineOf(state.source, at[0])}`,
  );
  return el(
    `li.${severity}`,
    {},
    where,
    " ",
    ...prose(help === null ? `${message}.` : `${message}; ${help}${help.endsWith("?") ? "" : "."}`),
  );
}

async function openLink() {
  const wrong = follow(location.hash);
  await render();
  if (wrong !== "") {
    clearTimeout(linkTimer);
    complain(wrong);
  }
}

async function copyLink() {
  history.replaceState(null, "", link());
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  byId("link").textContent = isCopied ? "Copied" : "It is in the address bar";
  setTimeout(() => (byId("link").textContent = "Copy link"), 2000);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark =
    style.colorScheme === ""
      ? matchMedia("(prefers-color-scheme: dark)").matches
      : style.colorScheme === "dark";
  style.colorScheme = isDark ? "light" : "dark";
}

if (editor.input !== undefined) editor.input.readOnly = start.handout !== undefined;
byId("editor").append(editor.element);
byId("link").addEventListener("click", copyLink);
byId("theme").addEventListener("click", switchTheme);
addEventListener("popstate", openLink);
onChange(render);
openLink();
