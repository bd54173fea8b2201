import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shippedNames } from "../../src/notebook/placement";
import { root } from "./support";

test("the list of shipped results has just the names that the notebooks save", () => {
  const sources = readdirSync(join(root, "notebooks"))
    .filter((file) => file.endsWith(".ipynb"))
    .flatMap((file) => JSON.parse(readFileSync(join(root, "notebooks", file), "utf8")).cells)
    .map((cell) => [cell.source].flat().join(""))
    .join("\n");
  const saves = sources.matchAll(/save\.(?:table|figure)\(\s*"([^"]+)"/g);
  const names = new Set([...saves].map(([, name]) => name));
  expect(shippedNames(), "Update data/published/results.json").toEqual([...names].sort());
});
