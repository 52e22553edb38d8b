// A program's text, with shaded scopes behind it and arrows over it.

import { el } from "./dom.js";

/** @typedef {{ from: number, kind: string, words: string }} Run Adjacent text with the same marks. */

const SVG = "http://www.w3.org/2000/svg";
/** All views share this range, since the browser updates every live range on each DOM change. */
const measuringRange = new Range();

export class CodeView {
  /** @type {Mark[]} */
  #marks = [];
  /** @type {(Run & { text: Text, node: ChildNode })[]} */
  #pieces = [];
  /** @type {Decoration & { scopes?: Scope[] }} */
  #decoration = {};
  #source = "";
  #gutter = el("pre.gutter", { "aria-hidden": "true" });
  #shades = el("div.shades");
  #text = el("pre.text");
  #arrows = document.createElementNS(SVG, "svg");
  #sheet = el("div.sheet", {}, this.#shades, this.#text, this.#arrows);
  element = el("div.code", {}, this.#gutter, this.#sheet);
  /** @type {HTMLTextAreaElement | undefined} */
  input;

  /** @param {string} label */
  constructor(label) {
    this.#arrows.setAttribute("aria-hidden", "true");
    Object.assign(this.element, { role: "group", ariaLabel: label, tabIndex: 0 });
    // Only text that is on the page can be measured.
    new ResizeObserver(() => this.#draw()).observe(this.#sheet);
  }

  /** Lays a text area over the code, to handle typing and the caret.
   * @param {string} id @param {(text: string) => void} edited @param {(offset: number) => void} [moved] */
  editable(id, edited, moved = () => {}) {
    const attributes = {
      id,
      wrap: "off",
      spellcheck: "false",
      autocapitalize: "off",
      autocomplete: "off",
      "aria-label": this.element.ariaLabel,
    };
    const input = (this.input = /** @type {HTMLTextAreaElement} */ (el("textarea", attributes)));
    input.addEventListener("input", () => {
      this.#shiftMarks(input.value);
      input.scrollTo(0, 0);
      edited(input.value);
    });
    input.addEventListener("keydown", (event) => {
      const indent = /^[ \t]*/.exec(input.value.slice(0, input.selectionStart).split("\n").pop() ?? "")?.[0];
      // Unlike a change of the value, this command can be undone.
      if (event.key === "Enter" && indent && document.execCommand("insertText", false, `\n${indent}`))
        event.preventDefault();
    });
    ["click", "keyup"].forEach((it) => input.addEventListener(it, () => moved(input.selectionStart)));
    this.element.removeAttribute("tabindex");
    this.#text.ariaHidden = "true";
    this.#sheet.append(input);
    return this;
  }

  /** @param {string} source @param {Decoration & { scopes?: Scope[] }} [decoration] */
  show(source, decoration = {}) {
    if (this.input !== undefined && this.input.value !== source) this.input.value = source;
    this.#decoration = decoration;
    this.#write(source, decoration.marks ?? []);
    this.#draw();
    return this;
  }

  /** Scrolls so that `at` can be seen. @param {TextRange} at */
  reveal(at) {
    const [{ top, bottom }, { scrollTop, clientHeight }] = [this.#measure(at), this.element];
    if (top < scrollTop || bottom > scrollTop + clientHeight) this.element.scrollTop = top - clientHeight / 3;
  }

  /** Shifts the old marks along with an edit, until the new ones arrive. @param {string} source */
  #shiftMarks(source) {
    let same = 0;
    while (same < source.length && source[same] === this.#source[same]) same += 1;
    const shift = (/** @type {number} */ it) =>
      it > same ? Math.max(same, it + source.length - this.#source.length) : it;
    this.#decoration = {};
    this.#arrows.replaceChildren();
    this.#write(
      source,
      this.#marks.map(({ at, kind }) => ({ at: [shift(at[0]), shift(at[1])], kind })),
    );
  }

  /** @param {string} source @param {Mark[]} marks */
  #write(source, marks) {
    [this.#source, this.#marks] = [source, marks];
    // The space gives an empty last line its height, and an error at the very end its width.
    const text = `${source} `;
    const kinds = new Array(text.length).fill("");
    for (const { at, kind } of marks) {
      for (let index = at[0]; index < Math.min(Math.max(at[1], at[0] + 1), text.length); index += 1)
        kinds[index] += `.${kind}`;
    }
    /** @type {Run[]} */
    const runs = [];
    for (let from = 0, to = 0; from < text.length; from = to) {
      while (kinds[to] === kinds[from]) to += 1;
      runs.push({ from, kind: kinds[from], words: text.slice(from, to) });
    }
    this.#replaceRuns(runs);
    const numbers = source
      .split("\n")
      .map((_, index) => index + 1)
      .join("\n");
    if (this.#gutter.textContent !== numbers) this.#gutter.textContent = numbers;
  }

  /** Keeps the nodes before and after what changed, so that they need no new style. @param {Run[]} runs */
  #replaceRuns(runs) {
    const old = this.#pieces;
    const isSame = (/** @type {number} */ at) =>
      old.at(at)?.kind === runs.at(at)?.kind && old.at(at)?.words === runs.at(at)?.words;
    const limit = Math.min(old.length, runs.length);
    let [head, tail] = [0, 0];
    while (head < limit && isSame(head)) head += 1;
    while (head + tail < limit && isSame(-1 - tail)) tail += 1;
    old.slice(head, old.length - tail).forEach((it) => it.node.remove());
    const fresh = document.createDocumentFragment();
    this.#pieces = runs.map((run, index) => {
      const kept = index < head ? old[index] : index >= runs.length - tail && old.at(index - runs.length);
      if (kept) return { ...kept, from: run.from };
      const text = document.createTextNode(run.words);
      return {
        ...run,
        text,
        node: fresh.appendChild(run.kind === "" ? text : el(`span${run.kind}`, {}, text)),
      };
    });
    this.#text.insertBefore(fresh, old[old.length - tail]?.node ?? null);
  }

  /** The box of the first line of `at`, within the sheet. @param {TextRange} at */
  #measure([from, to]) {
    const point = (/** @type {number} */ offset) => {
      let [low, high] = [0, this.#pieces.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        [low, high] = (this.#pieces[middle]?.from ?? 0) <= offset ? [middle, high] : [low, middle];
      }
      const { from: first, text: piece } = this.#pieces[low] ?? { from: 0, text: new Text() };
      return /** @type {[Text, number]} */ ([piece, Math.min(offset - first, piece.length)]);
    };
    measuringRange.setStart(...point(from));
    measuringRange.setEnd(...point(Math.max(to, from + 1)));
    const [box, sheet] = [measuringRange.getBoundingClientRect(), this.#sheet.getBoundingClientRect()];
    return {
      left: box.left - sheet.left,
      right: box.right - sheet.left,
      top: box.top - sheet.top,
      bottom: box.bottom - sheet.top,
    };
  }

  #draw() {
    const { scopes, arrows = [], lit = [], line } = this.#decoration;
    if (!this.element.isConnected || scopes === undefined) return;
    const shades = this.#layOut(scopes).map(({ scope, depth, ...box }) => {
      const shade = el(`div.shade.depth-${depth % 3}.${lit.includes(scope.id) ? "lit" : ""}`);
      Object.assign(
        shade.style,
        Object.fromEntries(Object.entries(box).map(([side, pixels]) => [side, `${pixels}px`])),
      );
      return shade;
    });
    if (line) {
      const { top, bottom } = this.#measure([line[0], line[0]]);
      shades.push(el("div.current", { style: `top:${top - 2}px;height:${bottom - top + 4}px` }));
    }
    const paths = arrows.flatMap(({ from, to }) => this.#arrow(from, to));
    this.#shades.replaceChildren(...shades);
    this.#arrows.replaceChildren(...paths);
  }

  /** A scope on one line is boxed by its columns, and a longer one by its lines. @param {Scope[]} scopes */
  #layOut(scopes) {
    const [source, width] = [this.#source, this.#sheet.clientWidth];
    /** @type {Map<number | null, { scope: Scope, depth: number, left: number, top: number, width: number, height: number }>} */
    const boxes = new Map();
    /** @type {Map<number | null, number>} */
    const lastChild = new Map();
    for (const scope of scopes) {
      if (scope.at === null) continue;
      const [[from, to], outer] = [scope.at, boxes.get(scope.parent)];
      const [depth, last] = [outer === undefined ? 0 : outer.depth + 1, this.#measure([to - 1, to])];
      const lineStart = source.lastIndexOf("\n", from - 1) + 1;
      const isOneLine = !source.slice(from, to).includes("\n");
      const first = isOneLine
        ? from
        : lineStart + Math.max(0, source.slice(lineStart, from + 1).search(/\S/));
      const opener = this.#measure([first, first]);
      const left = Math.max(opener.left - (isOneLine ? 2 : 5), isOneLine ? 0 : (outer?.left ?? -3) + 3);
      const [top, right] = [opener.top - 2, isOneLine ? last.right + 2 : width - 6 - 5 * depth];
      // Two arms share the line of their `else`; it goes to the second.
      const before = boxes.get(lastChild.get(scope.parent) ?? -1);
      if (before !== undefined && before.top < top && top < before.top + before.height - 4)
        before.height = top - before.top - 2;
      boxes.set(scope.id, { scope, depth, left, top, width: right - left, height: last.bottom + 2 - top });
      lastChild.set(scope.parent, scope.id);
    }
    return [...boxes.values()];
  }

  /** @param {TextRange} from @param {TextRange} to */
  #arrow(from, to) {
    const [use, target] = [this.#measure(from), this.#measure(to)];
    const [isLevel, isDown] = [Math.abs(use.top - target.top) < 4, use.top < target.top];
    let [x1, x2] = [(use.left + use.right) / 2, (target.left + target.right) / 2];
    let [y1, y2] = [
      isDown || isLevel ? use.bottom : use.top,
      isDown && !isLevel ? target.top : target.bottom,
    ];
    let x = isLevel ? (x1 + x2) / 2 : Math.max(x1, x2) + Math.min(90, Math.abs(y2 - y1) / 2);
    // Between neighbouring lines there is no room, so the arrow goes round by the side.
    if (!isLevel && Math.abs(y2 - y1) < use.bottom - use.top) {
      [x1, y1] = [use.right + 2, (use.top + use.bottom) / 2];
      [x2, y2] = [target.right + 2, target.bottom - 3];
      x = Math.max(x1, x2) + 36;
    }
    const y = (y1 + y2) / 2 + (isLevel ? 16 : 0);
    const angle = Math.atan2(y2 - y, x2 - x);
    const corner = (/** @type {number} */ turn) =>
      `${x2 - 11 * Math.cos(angle + turn)} ${y2 - 11 * Math.sin(angle + turn)}`;
    const curve = `M${x1} ${y1}Q${x} ${y} ${x2} ${y2}`;
    return Object.entries({
      halo: curve,
      arrow: curve,
      head: `M${x2} ${y2}L${corner(0.45)}L${corner(-0.45)}z`,
    }).map(([kind, shape]) => {
      const path = document.createElementNS(SVG, "path");
      path.setAttribute("class", kind);
      path.setAttribute("d", shape);
      return path;
    });
  }
}

/** The syntax highlighting that every view of a program has. @param {Answers["source"]} facts @returns {Mark[]} */
export function syntaxMarks({ tokens, names }) {
  const declarations = names.filter((it) => it.role === "declaration");
  return [
    ...tokens.map(([at, kind]) => ({ at, kind })),
    ...declarations.map(({ at }) => ({ at, kind: "declaration" })),
  ];
}

/** @param {Diagnostic[]} problems @returns {Mark[]} */
export function underlines(problems) {
  return problems.map(({ at, severity }) => ({ at, kind: severity }));
}
