import js from "@eslint/js";
import globals from "globals";

export default [
  // The programs of the spec and of the cases have mistakes on purpose.
  { ignores: ["target/", "spec/", "tests/scoping/", "tests/robustness/", "tests/command_line/"] },
  // The extension has its own.
  { ignores: ["editors/"] },
  js.configs.recommended,
  {
    files: ["web/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      // A program's text must never be taken for markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  {
    files: ["tests/**/*.js", "benches/**/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
