// The notebooks do not depend on our launcher: tslab as it comes can run their cells too.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyFolder, IMPORTS, readJson, root, start, writeNotebook } from "../notebook/support";
import { privateHome } from "./jupyter";

test("a stock kernel shows, saves, and survives Interrupt", async () => {
  const [project, env] = [emptyFolder(), privateHome()];
  symlinkSync(join(root, "node_modules"), join(project, "node_modules"));
  const tslab = join(root, "node_modules/tslab/bin/tslab");
  const argv = [process.execPath, tslab, "kernel", "--config-path", "{connection_file}"];
  const spec = join(env.JUPYTER_DATA_DIR, "kernels/tslab");
  mkdirSync(spec, { recursive: true });
  writeFileSync(
    join(spec, "kernel.json"),
    JSON.stringify({ argv, display_name: "tslab", language: "typescript" }),
  );

  const path = join(project, "notebooks/stock.ipynb");
  writeNotebook(path, [
    `${IMPORTS}\nconst interrupt = () => process.kill(process.pid, "SIGINT");`,
    'await results().table("table-a", { rows: [{ a: 1 }] });',
    'await withProgress("", () => { interrupt(); for (;;); }).catch(() => "loop stopped")',
    `await withProgress("", (control) => {
      setTimeout(interrupt, 100);
      return walkOnCircles(stadium(1), { walks: 1e11, stop: 1e-5, ...control });
    })`,
  ]);
  const options = ["--to", "notebook", "--execute", "--allow-errors", "--inplace", path];
  const { status, stderr } = await start("jupyter-nbconvert", options, project, env).done;
  expect(status, stderr).toBe(0);
  expect(
    readJson(path)
      .cells.slice(1)
      .map((cell) => JSON.stringify(cell.outputs)),
  ).toEqual(["<table", "loop stopped", "Interrupted"].map((text) => expect.stringContaining(text)));
  expect(existsSync(join(project, "data/results/table-a.csv"))).toBe(true);
});
