const js = require("@eslint/js");
const { defineConfig, globalIgnores } = require("eslint/config");
const globals = require("globals");
const typescript = require("typescript-eslint");
const cycles = require("./scripts/lint/cycles");
const layers = require("./scripts/lint/layers");

const SOURCE = ["src/**/*.ts", "provider/**/*.ts"];

module.exports = defineConfig(
  globalIgnores(["dist/", "test/**/fixtures/"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ["error", "smart"] } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    // Tests and examples need no annotations, and are linted without type information.
    files: ["**/*.ts"],
    ignores: SOURCE,
    extends: [typescript.configs.recommended],
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: SOURCE,
    extends: [typescript.configs.strictTypeChecked],
    // The project service takes over twice as long on the types of a hundred clients.
    languageOptions: { parserOptions: { project: true, tsconfigRootDir: __dirname } },
    plugins: { local: { rules: { cycles, layers } } },
    rules: {
      "local/cycles": "error",
      "local/layers": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "@typescript-eslint/restrict-template-expressions": [
        "error",
        { allowAny: false, allowBoolean: false, allowNullish: false, allowRegExp: false },
      ],
    },
  },
  // A service requires its client at its first call.
  { files: ["src/kinds/**/*.ts"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["src/**/*.ts"], rules: { "no-console": "error" } },
);
