// What needs no Jupyter. The rest is in test/browser.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { linksOf } from "../docs/pages";
import { cli, emptyFolder, readJson, root, snapshot, start, writeNotebook } from "./support";

test("without Jupyter, it gives advice that a system Python accepts", async () => {
  const folder = emptyFolder();
  const { status, stderr } = await start(process.execPath, [cli, "lab"], folder, { PATH: folder })
    .done;
  expect(stderr).toMatch(/pipx install jupyterlab[^]*VS Code[^]*lab (-- )?--register\n$/);
  if (process.platform !== "win32") expect(stderr).not.toContain("pip install");
  expect(status).toBe(1);
  expect(snapshot(folder)).toEqual({});
});

test("--register spares the user's own tslab kernel and their edited notebook", async () => {
  const [project, JUPYTER_DATA_DIR] = [emptyFolder(), emptyFolder()];
  const theirs = [
    join(JUPYTER_DATA_DIR, "kernels/tslab/kernel.json"),
    join(project, "notebooks/4.2-symm.ipynb"),
    join(project, "docs/reference/file-formats.md"),
    join(project, "README.md"),
  ];
  theirs.forEach((path) => writeNotebook(path, ["theirs"]));
  await start(process.execPath, [cli, "lab", "--register"], project, { JUPYTER_DATA_DIR }).done;

  for (const path of theirs) expect(readFileSync(path, "utf8")).toContain('"theirs"');
  const { argv } = readJson(join(JUPYTER_DATA_DIR, "kernels/stadium/kernel.json"));
  expect(argv.slice(0, 2).map(existsSync)).toEqual([true, true]);
  const notebooks = (folder: string) =>
    readdirSync(join(folder, "notebooks")).filter((file) => file.endsWith(".ipynb"));
  expect(notebooks(project)).toEqual(notebooks(root));

  // Every link of the copied manual holds, and none leads to the user's own README.
  const targets = readdirSync(join(project, "docs"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".md"))
    .map((file) => join(project, "docs", file))
    .flatMap((page) =>
      linksOf(readFileSync(page, "utf8"))
        .filter((link) => !/^(https?:|#)/.test(link))
        .map((link) => join(dirname(page), link.split("#")[0])),
    );
  expect(targets.filter((file) => !existsSync(file))).toEqual([]);
  expect(targets).not.toContain(join(project, "README.md"));
  for (const name of ["README.md", "environment.md"])
    expect(targets).toContain(join(project, "docs/package", name));
});
