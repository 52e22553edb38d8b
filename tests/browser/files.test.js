// Programs and policies from the user's files.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Playground, settled, texts } from "./playground.js";

const playground = await Playground.start();
after(() => playground.stop());

const PROGRAM = {
  language: "lua",
  source: "local x = 1\ndo local x = 2 end\nprint(x)\n",
  view: "steps",
  step: "99",
};
const FLAT = 'version = 1\nextends = "lua"\nscopes = []\n';

/** Gives the page a file, through its picker or by dropping it, and waits for `outcome`. */
async function give(page, way, name, content, outcome) {
  await page.evaluate(
    ([target, fileName, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], fileName));
      if (target === "drop") {
        document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
      } else {
        const input = Object.assign(document.querySelector(target), { files: dataTransfer.files });
        input.dispatchEvent(new Event("change"));
      }
    },
    [way, name, [...Buffer.from(content)]],
  );
  await page.waitForSelector(outcome, { state: "attached" });
  return settled(page);
}

test("a policy file changes the run, and its link opens where the file is not", async () => {
  let page = await playground.open(PROGRAM);
  assert.deepEqual(await texts(page, "#panel .output"), ["1"]);
  await give(page, "#policy-file", "flat.toml", FLAT, "#policy [value=flat]");
  assert.deepEqual([await page.inputValue("#policy"), await texts(page, "#panel .output")], ["flat", ["2"]]);
  await page.click("#link");
  page = await playground.open(await page.evaluate(() => location.href));
  assert.deepEqual(
    [await page.inputValue("#policy"), await texts(page, "#panel .output, #notice p")],
    ["flat", ["2"]],
  );
  await page.selectOption("#policy", "lua");
  await page.click("#link");
  assert.doesNotMatch(await page.evaluate(() => location.hash), /policy-file/);
});

test("a mistake in a dropped policy file is shown with its line, until it is mended", async () => {
  const page = await playground.open(PROGRAM);
  await give(page, "drop", "flat.toml", FLAT.replace("[]", "7"), ".notice");
  assert.match((await texts(page, "#notice"))[0], /^The policy was not opened: line 3 of flat\.toml: /);
  assert.deepEqual([await page.inputValue("#policy"), await texts(page, "#panel .output")], ["lua", ["1"]]);
  await give(page, "drop", "flat.toml", FLAT, "#policy [value=flat]");
  assert.deepEqual(await texts(page, "#panel .output, #notice p"), ["2"]);
});

test("a program opens from a file in the language of its name, and is saved as edited", async () => {
  const page = await playground.open({ ...PROGRAM, view: "source" });
  await give(page, "#program-file", "Mine.PY", "\uFEFFé = 1\r\n", "#language [value=python]:checked");
  assert.deepEqual(
    [await page.inputValue("#source"), await texts(page, "#editor .declaration")],
    ["é = 1\n", ["é"]],
  );
  await page.focus("#source");
  await page.keyboard.type("b");
  // The page's own policy forbids fetching a blob, so the test takes it as it is made.
  const saved = await page.evaluate(async () => {
    const [blobs, names] = [new Map(), []];
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => [...blobs.set(create(blob), blob).keys()].at(-1);
    HTMLAnchorElement.prototype.click = function () {
      names.push(this.download, blobs.get(this.href).text());
    };
    document.getElementById("save-program").click();
    return Promise.all(names);
  });
  assert.deepEqual(saved, ["Mine.PY", "bé = 1\n"]);
});

test("a `.zn` file opens as Zinc, unless it shows that it is vJass", async () => {
  const page = await playground.open(PROGRAM);
  const zinc = "/* endfunction */ library A { function F() -> integer { return 1; } }\n";
  await give(page, "drop", "a.zn", zinc, ".notice:has-text('were added')");
  assert.equal(await page.inputValue("#source"), `//! zinc\n${zinc}//! endzinc\n`);
  for (const text of [await page.inputValue("#source"), "library A\nendlibrary\n"]) {
    await give(page, "drop", "b.zn", text, "#notice[hidden]");
    await page.waitForFunction((it) => document.querySelector("#source").value === it, text);
  }
});

test("a file that is no program leaves the editor as it is", async () => {
  const page = await playground.open(PROGRAM);
  await give(
    page,
    "drop",
    "photo.js",
    [0xff, 0xd8, 0xff],
    ".notice:has-text('photo.js is not text in UTF-8')",
  );
  await give(
    page,
    "drop",
    "big.js",
    " ".repeat(263_000),
    ".notice:has-text('big.js is larger than 256 KiB')",
  );
  assert.equal(await page.inputValue("#source"), PROGRAM.source);
});
