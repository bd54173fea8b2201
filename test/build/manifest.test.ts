// The files that say what the package is, and what it is made from.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import lock from "../../package-lock.json";
import manifest from "../../package.json";
import { stadium } from "../cli/support";

const entries = Object.entries<any>(lock.packages);
const downloaded = entries.filter(([path, { link }]) => path.includes("node_modules/") && !link);

test("the lock file has a hash for every download", () => {
  expect(downloaded.map(([path]) => path)).toContain("node_modules/tslab");
  const unhashed = downloaded.filter(([, { integrity }]) => !/^sha512-\S{88}$/.test(integrity));
  const advice = "See environment.md, under Changing the lock file";
  expect(
    unhashed.map(([path]) => path),
    advice,
  ).toEqual([]);
});

test("the lock file names no registry, and links only to our own folders", () => {
  const sources = entries.flatMap(([, { resolved }]) => resolved ?? []);
  expect(sources.filter((it) => !/^(src\/build\/[\w-]+)?$/.test(it))).toEqual([]);
});

test("the version is the same wherever it stands", async () => {
  const stated = {
    lock: lock.version,
    lockedRoot: lock.packages[""].version,
    citation: /^version: (.*)/m.exec(readFileSync("CITATION.cff", "utf8"))?.[1],
    manual: /bunimovich-stadium-(.*)\.tgz/.exec(readFileSync("environment.md", "utf8"))?.[1],
    command: (await stadium(["--version"])).stdout.trim(),
  };
  for (const [place, version] of Object.entries(stated))
    expect(version, place).toBe(manifest.version);
});
