import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stadiumIn } from "../cli/support";
import { cli, emptyFolder } from "../notebook/support";

function stadium(cwd: string, line: string, BROWSER = join(cwd, "no-browser")) {
  const env = { ...process.env, BROWSER, TMPDIR: cwd };
  return spawnSync(process.execPath, [cli, ...line.split(" ")], { cwd, env, encoding: "utf8" });
}

const sceneIn = (path: string) =>
  JSON.parse(/id="scene">(.*?)<\/script>/.exec(readFileSync(path, "utf8"))![1]);

test("export writes one small file, with the licences of what is in it", () => {
  const cwd = emptyFolder();
  expect(stadium(cwd, "export explorer --out page.html").status).toBe(0);
  expect(readdirSync(cwd)).toEqual(["page.html"]);
  const html = readFileSync(join(cwd, "page.html"), "utf8");
  expect(html.length).toBeLessThan(2e6);
  for (const name of ["bunimovich-stadium", "preact", "csv-parse", "@rgrove/parse-xml"])
    expect(html).toContain(`== ${name} `);
});

test.skipIf(process.platform === "win32")(
  "explore opens a page on the shape, with its labels as text",
  () => {
    const cwd = emptyFolder();
    writeFileSync(join(cwd, "a.csv"), "x,y,label\n0,0,</script>\n2,0,b\n0,2,c\n");
    writeFileSync(join(cwd, "browser"), '#!/bin/sh\ncp "$1" seen.tmp && mv seen.tmp seen.html\n', {
      mode: 0o755,
    });
    expect(
      stadium(cwd, "explore a.csv --at 0.5,0.25 --reflect 2-3", join(cwd, "browser")).status,
    ).toBe(0);
    const scene = sceneIn(join(cwd, "seen.html"));
    expect(scene).toMatchObject({ name: "a.csv", at: { x: 0.5, y: 0.25 }, reflect: [1, 2] });
    expect(scene.source.loops[0][0].label).toBe("</script>");
  },
);

test("with no browser, explore says where the page is", () => {
  const cwd = emptyFolder();
  const { status, stderr } = stadium(cwd, "explore --length 2.5 --out site");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/explorer\.html\nNo browser/)]);
  expect(sceneIn(join(cwd, "site", "explorer.html")).source).toEqual({
    kind: "stadium",
    length: "2.5",
  });
});

test.each([
  ["export explorer --out page.pdf", /must end in \.html/],
  ["export explorer figure-1 --out page.html", /by itself/],
  ["export explorer --dpi 3 --out page.html", /--dpi does not apply/],
  ["explore missing.csv --out page.html", /no such file/],
  ["explore --length 500 --out page.html", /1e-6 to 100/],
])("%s is refused", async (line, cause) => {
  const cwd = emptyFolder();
  const { status, stderr } = await stadiumIn(cwd).run(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  expect(readdirSync(cwd)).toEqual([]);
});
