// Programs and policies from the user's files, and the program to a file. Nothing leaves the computer.

import { addPolicy, start } from "./api.js";
import { el } from "./dom.js";
import { plainText } from "./edits.js";
import { showNotice, withdrawNotice } from "./notice.js";
import { change, navigate, openProgram, state } from "./state.js";

/** No request may be larger. */
const MAX_FILE_BYTES = 256 << 10;
const POLICY_EXTENSION = "toml";

/** The file that was opened last, whose name a saved program gets. */
let openedFile = { name: "", language: "" };

export function programFileControls() {
  const extensions = Object.values(start.editing.languages).flatMap((it) => it.extensions);
  return [
    ...filePicker("program", "Open…", extensions, openProgramFile),
    el("button", { id: "save-program", type: "button", click: saveProgram }, "Save"),
  ];
}

export function policyFileControls() {
  return filePicker("policy", "Your own rules…", [POLICY_EXTENSION], openPolicyFile);
}

/** Opens a file that is dropped anywhere on the page, which the browser would otherwise show in its place. */
export function acceptDroppedFiles() {
  /** @type {(event: DragEvent, isOver: boolean) => void} */
  const hover = (event, isOver) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", isOver);
  };
  addEventListener("dragover", (event) => hover(event, true));
  addEventListener("dragleave", (event) => hover(event, false));
  addEventListener("drop", async (event) => {
    hover(event, false);
    const files = [...(event.dataTransfer?.files ?? [])];
    const policies = files.filter((it) => extensionOf(it) === POLICY_EXTENSION);
    const programs = files.filter((it) => !policies.includes(it));
    if (programs.length > 1 || policies.length > 1)
      return showNotice("drop one program, one policy file, or one of each", { topic: "program file" });
    // A program opens under its own rules, so the policy comes second.
    for (const file of programs) await openFile(file, "program", openProgramFile);
    for (const file of policies) await openFile(file, "policy", openPolicyFile);
  });
}

/** @typedef {(text: string, file: File) => void | Promise<void>} FileOpener */

/** @param {string} kind @param {string} label @param {string[]} extensions @param {FileOpener} open */
function filePicker(kind, label, extensions, open) {
  const accept = extensions.map((it) => `.${it}`).join();
  const input = /** @type {HTMLInputElement} */ (
    el("input", { id: `${kind}-file`, type: "file", accept, hidden: true })
  );
  input.addEventListener("change", async () => {
    const [file] = input.files ?? [];
    if (file !== undefined) await openFile(file, kind, open);
    // The same file can then be chosen again, after it is mended.
    input.value = "";
  });
  const title = `Open a ${kind} file (${accept.replaceAll(",", ", ")}), or drop one on the page`;
  return [
    el("button", { id: `open-${kind}`, type: "button", title, click: () => input.click() }, label),
    input,
  ];
}

/** @param {File} file @param {string} kind @param {FileOpener} open */
async function openFile(file, kind, open) {
  const topic = `${kind} file`;
  withdrawNotice(topic);
  try {
    await open(await textOfFile(file), file);
  } catch (error) {
    showNotice(`the ${kind} was not opened: ${/** @type {Error} */ (error).message}`, { topic });
  }
}

/** @param {File} file */
async function textOfFile(file) {
  if (file.size > MAX_FILE_BYTES)
    throw new Error(`\`${file.name}\` is larger than ${MAX_FILE_BYTES >> 10} KiB`);
  const bytes = await file.arrayBuffer();
  try {
    return plainText(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    throw new Error(`\`${file.name}\` is not text in UTF-8`);
  }
}

/** @type {FileOpener} */
function openProgramFile(text, file) {
  const known = start.languages.find((it) =>
    start.editing.languages[it]?.extensions.includes(extensionOf(file)),
  );
  const language = known ?? state.language;
  if (known === undefined)
    showNotice(`the name \`${file.name}\` does not tell its language, so choose one under "Written in"`, {
      topic: "program file",
    });
  openedFile = { name: file.name, language };
  const source = known === undefined ? text : wrapped(text, file, known);
  openProgram({ language, source }, state.view === "lessons" ? "source" : state.view);
}

/** Says in the text what the file's extension said, so that a link keeps it too.
 * @param {string} text @param {File} file @param {string} language */
function wrapped(text, file, language) {
  const wrapper = start.editing.languages[language]?.wrappers[extensionOf(file)];
  if (wrapper === undefined) return text;
  const { before, after, ignored, unless } = wrapper;
  if (new RegExp(unless).test(text.replace(new RegExp(ignored, "g"), " "))) return text;
  showNotice(`the lines \`${before}\` and \`${after}\` were added, since the page keeps no file names`, {
    topic: "program file",
  });
  return `${before}\n${text.trimEnd()}\n${after}\n`;
}

/** @param {string} text @param {File} file */
async function openPolicyFile(text, file) {
  const rules = { policy: await addPolicy(text, file.name), switches: {} };
  if (state.view === "lessons") navigate({ ...rules, view: "source" });
  else change(rules);
}

function saveProgram() {
  const { language, source } = state;
  const usual = `program.${start.editing.languages[language]?.extensions[0]}`;
  const href = URL.createObjectURL(new Blob([source], { type: "application/octet-stream" }));
  el("a", { href, download: openedFile.language === language ? openedFile.name : usual }).click();
  // The browser reads it after this function has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {File} file */
function extensionOf({ name }) {
  return name.slice(name.lastIndexOf(".") + 1).toLowerCase();
}
