// The scope graph as a tree, with the path of one lookup highlighted.

import { el, lineOf, prose } from "./dom.js";
import { change, state } from "./state.js";

/** With more scopes than this, only the highlighted path is drawn while a name is chosen. */
const MAX_SCOPES = 12;
const MAX_CHIPS = 24;

/** @param {Answers["source"]} facts @param {Name | undefined} chosen */
export function scopeGraph({ scopes, names }, chosen) {
  const path = chosen?.path ?? [];
  const byParent = Map.groupBy(scopes, (it) => it.parent);
  const declared = Map.groupBy(
    names.filter((it) => it.target?.[0] === it.at[0]),
    (it) => it.home,
  );
  const isOnPath = (/** @type {Scope} */ scope) => path.includes(scope.id) || scope.id === chosen?.home;
  /** @type {(scope: Scope) => boolean} */
  const leadsToPath = (scope) => isOnPath(scope) || (byParent.get(scope.id) ?? []).some(leadsToPath);
  const isFolded = scopes.length > MAX_SCOPES && scopes.some(isOnPath);

  /** @param {number | null} parent @returns {HTMLElement[]} */
  const branches = (parent) => {
    const all = byParent.get(parent) ?? [];
    const shown = isFolded ? all.filter(leadsToPath) : all;
    const items = shown.flatMap((scope) => {
      const inner = branches(scope.id);
      // The host's scope matters only when it is searched.
      if (scope.parent === null && !isOnPath(scope)) return inner;
      const item = el(
        `li.${isOnPath(scope) ? "lit" : ""}`,
        {},
        scopeNode(scope, declared.get(scope.id) ?? [], chosen),
      );
      item.append(el("ul", {}, ...inner));
      return [item];
    });
    const folded = all.length - shown.length;
    return folded === 0
      ? items
      : [...items, el("li.more", {}, folded === 1 ? "one other scope" : `${folded} other scopes`)];
  };
  return el("ul.graph", { "aria-label": "Scope graph" }, ...branches(null));
}

/** @param {Scope} scope @param {Name[]} declared @param {Name | undefined} chosen */
function scopeNode(scope, declared, chosen) {
  const [order, isDeclaringScope] = [chosen?.path.indexOf(scope.id) ?? -1, chosen?.home === scope.id];
  const hidden = chosen?.others.filter(([, isHidden]) => isHidden).map(([at]) => at[0]) ?? [];
  const isRelevant = (/** @type {Name} */ it) =>
    it.variable === chosen?.variable || hidden.includes(it.at[0]);
  const shown = declared.filter((it, index) => index < MAX_CHIPS || isRelevant(it));
  const chip = (/** @type {Name} */ name) => {
    const kind = name.variable === chosen?.variable ? "target" : isRelevant(name) ? "hidden" : "";
    const attributes = { type: "button", tabindex: -1, click: () => change({ name: name.at[0] }) };
    return el(
      `button.chip.${kind}`,
      attributes,
      state.source.slice(...name.at),
      kind === "hidden" && el("small", {}, "hidden"),
    );
  };
  const lines = scope.at && [...new Set(scope.at.map((it) => lineOf(state.source, it)))].join("–");
  const badge =
    order >= 0
      ? `${order + 1}. ${isDeclaringScope ? "found here" : "not here"}`
      : isDeclaringScope && "declared here";
  return el(
    "div.node",
    {},
    el("span.title", {}, ...prose(scope.title)),
    lines && el("small", {}, `${lines.includes("–") ? "lines" : "line"} ${lines}`),
    scope.isBarrier && el("small", {}, "sees no outer locals"),
    ...shown.map(chip),
    shown.length < declared.length && el("small", {}, `and ${declared.length - shown.length} more`),
    badge && el(`span.badge.${isDeclaringScope ? "found" : ""}`, {}, badge),
  );
}
