// Command lines that were written for a release, beside what that release gave them.
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { stadiumIn } from "../cli/support";
import { commandLines, observeCommand } from "./commands.mjs";
import { RELEASES, differences, projectOf, recorded } from "./support.mjs";

test.each(RELEASES)("the commands of release %s give what they gave", async (release) => {
  const folder = projectOf(release, resolve("."));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const seen = {};
  for (const line of commandLines(release)) {
    Object.assign(seen, observeCommand(line, await stadiumIn(folder).run(line), folder));
  }
  expect(differences(recorded(release, "commands.json"), seen)).toEqual([]);
});
