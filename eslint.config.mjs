import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// Imports point down this list and never up.
const faces = ["cli", "explorer", "notebook"];
const layers = [
  ...faces,
  "report",
  "pictures",
  "outlines",
  "questions",
  "solvers",
  "geometry",
  "numerics",
];
const solvers = ["exact", "kerzman-stein", "laplace", "monte-carlo", "schwarz-christoffel", "symm"];

const barring = (folders, message) => ({
  regex: `^(\\.\\./)+(${folders.join("|")})(/|$)`,
  message,
});

function patternsFor(layer) {
  const above = layers.slice(0, layers.indexOf(layer));
  const patterns = [];
  if (above.length > 0)
    patterns.push(barring(above, `${layer}/ may not import from a layer above it.`));
  if (layers.indexOf(layer) < layers.indexOf("questions")) {
    patterns.push(barring(["solvers"], "Only questions/ may choose a method: ask there."));
  }
  return patterns;
}

/** The same patterns hold for `import()`, which the rule for imports does not see. */
function importRules(folder, patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002f")}/]`,
    message,
  }));
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", ...dynamic],
    },
  };
}

const layerRules = [
  ...layers.map((layer) => importRules(layer, patternsFor(layer))),
  ...solvers.map((solver) => {
    const others = barring(
      solvers.filter((other) => other !== solver),
      "No solver calls another.",
    );
    return importRules(`solvers/${solver}`, [...patternsFor("solvers"), others]);
  }),
];

export default tseslint.config(
  { ignores: ["dist", "data"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  { files: ["src/build/**/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  ...layerRules,
);
