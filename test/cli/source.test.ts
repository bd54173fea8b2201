import { expect, test } from "vitest";
import { RECTANGLE, close } from "../outlines/support";
import { stadiumIn } from "./support";

const measure = (line) => stadiumIn("test/outlines/fixtures").run(`measure ${line} --json`);

test.each([
  ["xyz-constant-height.txt --columns x,y,z", RECTANGLE, 9],
  ["pandas-no-index.csv --header yes", RECTANGLE, 9],
  ["lon-lat.csv --flat --at 11,60.5", RECTANGLE, 9],
  ["lon-lat.csv --at 11,60.5", [0.245, 0.255, 0.245, 0.255], 2],
])("measure %s", async (line, pieces, digits) => {
  expect(JSON.parse((await measure(line)).stdout).pieces).toEqual(close(pieces, digits));
});

test.each([
  ["stadium --repair", /--repair is for a file/],
  ["path.svg --open wide", /--open must be close or slit or skip, not "wide"/],
  ["path.svg --sphere --flat", /one of --sphere and --flat/],
])("measure %s is refused", async (line, message) => {
  expect(await measure(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
