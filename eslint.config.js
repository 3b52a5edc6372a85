import js from "@eslint/js";
import globals from "globals";

export default [
  // The plain scripts in assets/ are bundled libraries, or older than the modules.
  { ignores: ["assets/*.js", ".venv/", "build/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", "no-shadow": "error" } },
  {
    files: ["assets/**"],
    languageOptions: {
      globals: { ...globals.browser, dmimo: "readonly", dash_clientside: "readonly", L: "readonly", Plotly: "readonly" },
    },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
