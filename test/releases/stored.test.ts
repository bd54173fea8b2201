// What users stored with each release. The copies are the release's own, less their pictures.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sceneAt } from "../../src/explorer/address";
import { compareResults, exportFile } from "../../src/report";
import { emptyFolder, readJson, snapshot, stadium } from "../notebook/support";
import { RELEASES, storedPath } from "./support.mjs";

const [FIRST, SECOND] = RELEASES;

function stored(release: string): string {
  const project = emptyFolder();
  cpSync(storedPath(release, "project"), project, { recursive: true });
  return project;
}

test("the first release's results compare, and the paper is not charged for the error of p", async () => {
  const { failed, headline, text } = await compareResults(stored(FIRST));
  expect(failed).toBe(false);
  expect(headline).toBe(
    "24 of 24 table rows agree; 10 of 23 claims agree, 7 are known errors of the paper, 6 not run.",
  );
  expect(text).not.toContain("Error of p");
});

test("the second release's results compare as they did", async () => {
  const { failed, headline } = await compareResults(stored(SECOND));
  expect(failed).toBe(false);
  expect(headline).toBe(
    "24 of 24 table rows agree; 14 of 23 claims agree, 9 are known errors of the paper.",
  );
});

describe.each(RELEASES)("release %s", (release) => {
  test("a claim that it did check is still missed", async () => {
    const project = stored(release);
    const path = join(project, "data/results/claims-4.2-symm.csv");
    writeFileSync(path, readFileSync(path, "utf8").replace(/^order,.*\n/m, ""));
    expect((await compareResults(project)).headline).toMatch(/^FAILED.*1 missing/);
  });

  test("its tables, figures and notebooks export", async () => {
    const project = stored(release);
    const exported = async (target: string, file: string): Promise<string> => {
      await exportFile(target, { from: project, out: join(project, file) });
      return readFileSync(join(project, file), "utf8");
    };
    expect(await exported("table-2", "t.csv")).toBe(snapshot(project)["data/results/table-2.csv"]);
    expect(await exported("figure-3", "f.html")).toContain("rectangle");
    expect(await exported("report", "r.html")).toMatch(/can we map the stadium[^]*0\.28176556/);
  });

  test("its notebooks run, keep their text, and agree with the paper", async () => {
    const project = stored(release);
    const sources = () =>
      readJson(join(project, "notebooks/4.2-symm.ipynb")).cells.map((cell) => cell.source);
    const before = sources();
    const { status, stdout, stderr } = await stadium(project, "reproduce", "2", "4.2");
    expect(status, stderr + stdout).toBe(0);
    expect(stdout).toContain("11 of 11 table rows agree");
    expect(sources()).toEqual(before);
    const { parameters } = readJson(join(project, "data/results/table-3.json"));
    const original = readJson(storedPath(release, "project/data/results/table-3.json"));
    // The first release saved no parameters.
    expect(parameters).toEqual(original.parameters ?? { L: 1 });
  });
});

// The first release had no explorer. Each link is stored with the scene that it opened.
test.each(Object.entries<object>(readJson(storedPath(SECOND, "links.json"))))(
  "the explorer opens #%s",
  (link, scene) => expect(sceneAt(link)).toMatchObject(scene),
);
