// The explorer as a reader meets it: one file, in Chromium, with the network off.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { distance, div, sub } from "../../src/numerics/complex";
import { cli, emptyFolder } from "../notebook/support";
import { launchBrowser, screenshot } from "./jupyter";

const cwd = emptyFolder();
const url = pathToFileURL(join(cwd, "explorer.html")).href;
const PATIENCE = { timeout: 60_000 };
const stadium = (words: string[]) =>
  execFileSync(process.execPath, [cli, ...words], { cwd, encoding: "utf8", stdio: "pipe" });

let browser: Browser;
let page: Page;
/** Errors, and requests for anything but the page and its workers. */
let troubles: string[];

beforeAll(async () => {
  stadium(["export", "explorer", "--out", "explorer.html"]);
  browser = await launchBrowser();
});
afterEach(async () => {
  await page.close();
  expect(troubles).toEqual([]);
});
afterAll(() => browser?.close());

const text = (selector: string) => page.locator(selector).innerText();
const until = (selector: string) => expect.poll(() => text(selector), PATIENCE);
const button = (name: string) => page.getByRole("button", { name, exact: true });
const settled = () => page.waitForSelector('.headline[aria-busy="false"]');

async function open(address = "", options: BrowserContextOptions = {}) {
  page = await browser.newPage({
    offline: true,
    viewport: { width: 1200, height: 900 },
    ...options,
  });
  page.setDefaultTimeout(PATIENCE.timeout);
  troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("request", (it) => /^blob:|explorer\.html/.test(it.url()) || troubles.push(it.url()));
  await page.goto(url + address);
  await settled();
}

async function centreOf(selector: string) {
  const { x, y, width, height } = (await page.locator(selector).boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Leaves the button down. */
async function pull(handle: string, dx: number, dy: number) {
  const { x, y } = await centreOf(`[aria-label="${handle}"]`);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 5 });
}

async function drag(handle: string, dx: number, dy: number) {
  await pull(handle, dx, dy);
  await page.mouse.up();
  await settled();
}

async function drop(name: string, content: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], name));
      return transfer;
    },
    [name, content],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

async function save(what: string) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(`Save ${what}`).click(),
  ]);
  const path = join(cwd, download.suggestedFilename());
  await download.saveAs(path);
  return readFileSync(path, "utf8");
}

const column = (k: number) => page.locator(`#measures td:nth-child(${k})`).allInnerTexts();

/** Saves the shape, and runs the command that the page gives. */
async function expectSameAsCommand() {
  await settled();
  await save("shape");
  const theirs = JSON.parse(stadium([...(await text("#command")).split(" ").slice(1), "--json"]));
  const [values, errors] = [await column(2), await column(3)];
  expect(values).toHaveLength(theirs.pieces.length);
  values.forEach((value, k) => {
    expect(Number(errors[k])).toBeLessThan(1e-9);
    expect(Math.abs(Number(value) - theirs.pieces[k])).toBeLessThanOrEqual(
      Number(errors[k]) + theirs.error,
    );
  });
}

it("opens on the paper's stadium, whose length and start can be changed", async () => {
  await open();
  expect([await text("#p"), await text("#error")]).toEqual(["0.281829864908", "± 4e-13"]);
  await screenshot(page, "explorer");

  const length = page.getByLabel("L, half");
  await length.fill("-3");
  await length.press("Enter");
  await until(".refusal").toMatch(/from 1e-6 to 100/);
  await length.fill("20");
  await length.press("Enter");
  await until("#p").toBe(
    JSON.parse(stadium(["measure", "--length", "20", "--json"])).p.toExponential(11),
  );
  await page.getByRole("slider").fill("0.5");
  await until("#command").toContain("--length 0.5");

  await pull("The start", 80, -50);
  await until("#status").toBe("rough");
  expect((await text("#p")).length).toBeLessThan(10);
  await page.mouse.up();
  await expectSameAsCommand();
  expect(await text("#command")).toMatch(/--at 0\.\d+,0\.\d+$/);
});

it("shows the matching point in the other picture", async () => {
  await open("#loops=1,0,1;-1,0,1&at=0.5,0");
  for (const board of ["#region", "#image"]) {
    const { x, y } = await centreOf(board);
    await page.mouse.move(0, 0);
    await expect.poll(() => page.locator(".mark").count()).toBe(0);
    await page.mouse.move(x - 60, y);
    const real = async (name: string) => parseFloat((await text(name)).slice(4).replace("−", "-"));
    const [z, w] = [await real("#z"), await real("#w")];
    expect(w).toBeCloseTo((z - 0.5) / (1 - z / 2), 3);
    expect(await page.locator(".mark").count()).toBe(2);
  }
});

it("grows a path in both pictures, piles up its hit, and forgets it when the shape changes", async () => {
  await open("#loops=1,0,1;-1,0,1&at=0.5,0");
  await button("Release particles").click();
  /** The points so far of each picture's path, in the plane. */
  const paths = () =>
    page.locator(".board").evaluateAll((boards) =>
      boards.map((board) => {
        const numbers = (path) =>
          path
            ?.getAttribute("d")
            .match(/-?[\d.]+/g)
            .map(Number) ?? [];
        const [middle, level] = [board.clientWidth / 2, board.clientHeight / 2];
        const radius = numbers(board.querySelector(".band"))[0] - middle;
        return numbers(board.querySelector(".walk path")).flatMap((x, k, all) =>
          k % 2 ? [] : [{ x: (x - middle) / radius, y: (level - all[k + 1]) / radius }],
        );
      }),
    );
  await expect.poll(async () => (await paths())[0].length, PATIENCE).toBeGreaterThan(20);
  const [zs, ws] = await paths();
  expect(ws).toHaveLength(zs.length);
  zs.forEach((z, k) => {
    const w = div(sub(z, { x: 0.5, y: 0 }), { x: 1 - z.x / 2, y: -z.y / 2 });
    expect(distance(ws[k], w)).toBeLessThan(0.02);
  });
  await until("#count").toMatch(/ of \d/);
  expect(await page.locator(".piles path[d^=M]").count()).toBeGreaterThanOrEqual(2);

  await page.getByLabel("How a particle is drawn").selectOption("circles");
  await page.waitForSelector("#region .walk circle:not(.particle)");
  await button("The start").press("ArrowUp");
  expect(await page.locator(".walk, .piles, #count").count()).toBe(0);
});

it("counts ten million particles, with no moving path for a reader who asks for less motion", async () => {
  await open("", { reducedMotion: "reduce" });
  await button("Release particles").click();
  const path = () => page.locator("#region .walk path").getAttribute("d");
  const first = await path();
  await until("#count").toContain("of 10,000,000");
  expect(await path()).toBe(first);
  const [estimate, error] = (await text("#estimate")).split("±").map(Number);
  expect(error).toBeLessThan(3e-4);
  expect(Math.abs(estimate - 0.28183)).toBeLessThan(6 * error);
  await screenshot(page, "explorer-released");
});

it("loses no input that comes before the picture is redrawn", async () => {
  await open();
  // All in one task, so that nothing is drawn in between.
  await page.evaluate(() => {
    const control = (name) => document.querySelector<HTMLInputElement>(`[aria-label="${name}"]`)!;
    for (const [axis, value] of Object.entries({ x: "0.5", y: "-0.5" })) {
      const box = Object.assign(control(`The start's ${axis}`), { value });
      box.dispatchEvent(new Event("change"));
    }
    for (let k = 0; k < 10; k++)
      control("The start").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp" }));
  });
  const quickly = page.url();
  expect(quickly).toMatch(/at=0\.5,-?0(\.[01]\d*)?$/);
  for (let k = 0; k < 10; k++) await button("Undo").click();
  expect(page.url()).toMatch(/at=0\.5,-0\.5$/);
  for (let k = 0; k < 10; k++) {
    await settled();
    await button("The start").press("ArrowUp");
  }
  expect(page.url()).toBe(quickly);
});

it("keeps a link that is followed just after an undo", async () => {
  await open();
  await page.getByRole("slider").fill("2");
  await page.evaluate(async () => {
    [...document.querySelectorAll("button")].find((it) => it.textContent === "Undo")!.click();
    // The page does not hear of this one, as it would not if a reload came first.
    history.pushState(null, "", "#rectangle=3");
    await new Promise((done) => setTimeout(done, 1500));
  });
  await page.reload();
  await until("#command").toContain("rectangle --length 3");
});

it("measures the stretch that is chosen, through an edit and in a copied link", async () => {
  await open("", { permissions: ["clipboard-read", "clipboard-write"] });
  const p = async () => (await settled(), Number(await text("#p")));
  await button("Edit").click();
  await button("Side 1").dblclick();
  expect(await p()).toBeCloseTo(0.281829864908, 10);
  expect(await column(2)).toHaveLength(5);
  await button("Edit").click();

  const [dot, corner] = [await centreOf(".handle.start"), await centreOf(".handle.end >> nth=1")];
  await page.mouse.click(dot.x + 30, corner.y);
  await until("#subject").toBe("“top side”");
  expect(await p()).toBeCloseTo(0.359085067546, 10);
  await drag("The beginning of stretch 1", dot.x - corner.x, 0);
  const half = await p();
  expect(half).toBeCloseTo(0.359085 / 2, 2);
  await page.getByLabel("Piece 5 counts").check();
  expect(await p()).toBeCloseTo(half + 0.140914932454, 9);

  await button("Copy link").click();
  await until("#link").toBe("Copied.");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  expect(await p()).toBeCloseTo(half + 0.140914932454, 9);
});

it("draws a shape by clicking", async () => {
  await open();
  await page.getByLabel("Shape", { exact: true }).selectOption("new");
  const { x, y } = await centreOf(".drawing .board");
  for (const [dx, dy] of [
    [-150, 150],
    [150, 150],
    [150, -150],
    [0, 0],
  ])
    await page.mouse.click(x + dx, y + dy);
  await page.keyboard.press("Backspace");
  await page.mouse.click(x - 150, y - 150);
  await page.mouse.click(x - 148, y + 151);
  await until("#command").toContain("shape.csv");
  await settled();
  expect((await column(2)).map((it) => Number(it).toFixed(2))).toEqual(Array(4).fill("0.25"));
});

it("zooms about the pointer, and pans", async () => {
  await open();
  const places = () => Promise.all([centreOf(".handle.start"), centreOf(".handle.end >> nth=1")]);
  const [dot, corner] = await places();
  await page.mouse.move(corner.x, corner.y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -75);
  await page.keyboard.up("Control");
  await button("Show all").waitFor();
  await page.mouse.move(corner.x - 60, corner.y + 60);
  await page.mouse.down();
  await page.mouse.move(corner.x - 20, corner.y + 50, { steps: 4 });
  await page.mouse.up();
  const [far, near] = await places();
  expect(distance(near, { x: corner.x + 40, y: corner.y - 10 })).toBeLessThan(2);
  expect(distance(far, near) / distance(dot, corner)).toBeCloseTo(Math.SQRT2, 1);
  expect(await text("#subject")).toBe("one of the two ends");
  await button("Show all").click();
  expect(await places()).toEqual([dot, corner]);
});

it("colours a coastline, and takes it as longitude and latitude at a click", async () => {
  await open();
  const ring = Array.from({ length: 200 }, (_, k) => (k * Math.PI) / 100);
  await drop("isle.csv", ring.map((t) => `${2 * Math.cos(t)},${60 + Math.sin(t)}`).join("\n"));
  await until("#remarks").toContain("taken as flat");
  await settled();
  expect(await page.locator(".density path[d^=M]").count()).toBeGreaterThan(8);
  expect(Number(await text("#p"))).toBeGreaterThan(0.35);
  await page.getByLabel("Longitude and latitude").click();
  await until("#command").toContain("--sphere");
  await settled();
  // At that latitude the island is nearly round.
  expect(Number(await text("#p"))).toBeCloseTo(0.25, 1);
});

it("writes no digits under a handle", async () => {
  await open("#loops=-1,-1;1,-1;1,1;-1,1/0.1,0,1;-0.1,0,1&at=0,0.19");
  await button("Edit").click();
  const covered = await page.evaluate(() => {
    const boxes = (selector) =>
      [...document.querySelectorAll(selector)].map((it) => it.getBoundingClientRect());
    const captions = boxes(".captions g:last-child text");
    const isOver = (handle, { left, right, top, bottom }) => {
      const [x, y] = [handle.x + handle.width / 2, handle.y + handle.height / 2];
      return x + 5 > left && x - 5 < right && y + 5 > top && y - 5 < bottom;
    };
    return captions.map((caption) => boxes(".handle").some((handle) => isOver(handle, caption)));
  });
  expect(covered).toEqual(Array(6).fill(false));
});

it("prints both pictures whole", async () => {
  await open("", { viewport: { width: 1920, height: 1080 } });
  // A page that is being printed runs no script.
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setScriptExecutionDisabled", { value: true });
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 720, height: 1000 });
  for (const board of ["#region", "#image"]) {
    const [room, walls] = await Promise.all(
      [board, `${board} .picture`].map(async (it) => (await page.locator(it).boundingBox())!),
    );
    expect(walls.x).toBeGreaterThanOrEqual(room.x - 1);
    expect(walls.x + walls.width).toBeLessThanOrEqual(Math.min(720, room.x + room.width + 1));
    expect(walls.width).toBeGreaterThan(0.7 * room.width);
  }
});

it.each([
  [390, 664],
  [1280, 720],
  [1920, 1080],
])("has both pictures and Release on a screen of %s by %s", async (width, height) => {
  await open("", { viewport: { width, height } });
  const [top, last] = [
    await page.locator("#region").boundingBox(),
    await page.locator(".release").boundingBox(),
  ];
  expect(last!.y + last!.height - (width < 500 ? top!.y : 0)).toBeLessThan(height);
  if (width > 500) expect(top!.height).toBeGreaterThan(0.6 * height);
  await screenshot(page, `explorer-${width}`);
});

it("edits a shape, agrees with the command line, undoes, and survives a reload", async () => {
  await open();
  await button("Edit").click();
  await drag("Vertex 3", 20, -20);
  await drag("Side 1", 0, -40);
  await button("Add a vertex").click();
  await button("Add a hole").click();
  await drag("Loop 2, as a whole", -10, 0);
  await button("Side 4").click();
  await page.getByLabel("Reflects", { exact: true }).check();
  await expectSameAsCommand();
  expect(await text("#command")).toBe("stadium measure stadium-edited.csv --at 0,0 --reflect 4");
  expect(await button("Release particles").isDisabled()).toBe(true);
  await screenshot(page, "explorer-edited");

  await page.getByLabel("Outside").check();
  await expectSameAsCommand();
  const [values, address] = [await column(2), page.url()];
  expect(values).toHaveLength(7);
  for (let step = 0; step < 7; step++) await page.keyboard.press("Control+z");
  await until("#p").toBe("0.281829864908");
  expect(await button("Undo").isDisabled()).toBe(true);

  await page.goto(address);
  await page.reload();
  await settled();
  expect(await column(2)).toEqual(values);
});

it("marks a crossing, and keeps the picture but not its numbers", async () => {
  await open("#loops=0,0;4,0;4,2;0,2");
  const grid = () => page.locator("#region .grid").getAttribute("d");
  await button("Edit").click();
  await button("Vertex 2").click();
  await page.getByLabel("The vertex's y").fill("4");
  await page.keyboard.press("Enter");
  await until("#notice").toMatch(/piece 1 crosses piece 3 near \(2, 2\)/);
  expect(await page.locator(".crossing").count()).toBe(1);
  expect((await grid())!.length).toBeGreaterThan(1000);
  expect([await text("#p"), ...(await column(2))]).toEqual(Array(5).fill("…"));
  expect(await button("Save measures").isDisabled()).toBe(true);
  await screenshot(page, "explorer-crossing");
  await button("Repair it").click();
  await expectSameAsCommand();
});

it("takes a good file, refuses a bad one, and saves labels as text", async () => {
  await open();
  await drop("bad.csv", "x,y\n0,0\n1,oops\n1,1\n");
  await until("#notice").toMatch(/^bad\.csv: .*line 3.*oops/i);
  expect(await text("#p")).toBe("0.281829864908");

  await drop("<i>.csv", "x,y,label\n0,0,<img src=x>\n2,0,=1+1\n2,1,\n0,1,\n");
  await until("#subject").toBe("“<img src=x>”");
  await expectSameAsCommand();
  expect(await page.locator("img, #notice").count()).toBe(0);
  expect(await save("measures")).toMatch(/^2,0\.05488489\d+,\de-1\d,false,"'=1\+1"$/m);
  const drawn = await page.evaluate(
    (svg) => {
      const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [picture.documentElement.namespaceURI, picture.querySelector("text")?.textContent];
    },
    await save("picture"),
  );
  expect(drawn).toEqual(["http://www.w3.org/2000/svg", "0.445"]);

  await drop("oval.svg", '<svg xmlns="http://www.w3.org/2000/svg"><ellipse rx="2" ry="1"/></svg>');
  await until("#link").toContain("cannot hold");
  // An SVG's y runs down the page.
  await drag("The start", 0, 40);
  expect(await text("#command")).toMatch(/--at 0,0\.\d+$/);
  await expectSameAsCommand();
});

it("drops a long solve for a newer request", async () => {
  await open();
  const coast = Array.from({ length: 60_000 }, (_, k) => {
    const [angle, radius] = [(k * Math.PI) / 30_000, 1 + 0.01 * Math.sin(k * k)];
    return `${radius * Math.cos(angle)},${radius * Math.sin(angle)}`;
  });
  await drop("coast.csv", coast.join("\n"));
  await until("#command").toContain("coast.csv");
  expect(await text("#p")).toBe("…");
  await page.getByLabel("Shape", { exact: true }).selectOption("half-disk");
  await until("#command").toContain("half-disk");
  await expectSameAsCommand();
});

it("says what is wrong with a link", async () => {
  await open("#loops=0,0;1,0;<b>");
  expect(await text("#notice")).toMatch(/link could not be read\. Vertex 3/);
  expect(await text("#p")).toBe("0.281829864908");
});

it("works by keyboard", async () => {
  await open("#loops=-1,-1;1,-1;1,1;-1,1");
  const tabTo = async (name: string) => {
    const focused = () =>
      page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent);
    for (let count = 0; (await focused()) !== name; count++) {
      expect(count).toBeLessThan(20);
      await page.keyboard.press("Tab");
    }
  };
  const press = async (key: string) => {
    await page.keyboard.press(key);
    await settled();
  };
  await tabTo("Edit");
  await press("Enter");
  await tabTo("The start");
  await press("Shift+ArrowRight");
  expect(await text("#command")).toMatch(/--at 0\.\d+,0$/);
  await tabTo("Side 1");
  await press("ArrowDown");
  await press("+");
  expect(await column(2)).toHaveLength(5);
  await tabTo("Vertex 2");
  await press("Delete");
  expect(await page.locator(":focus").getAttribute("aria-label")).toBe("Vertex 1");
  expect(await save("shape")).toMatch(/^-1,-1,0\.0\d+,,1\n1,-1,0,/m);
  await button("Vertex 4").press("Delete");
  expect(await page.locator(":focus").getAttribute("aria-label")).toBe("Vertex 3");
});

it("works by touch, at a phone's width", async () => {
  await open("", { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  const { x, y } = await centreOf('[aria-label="The start"]');
  const session = await page.context().newCDPSession(page);
  const touch = (
    type: "touchStart" | "touchMove" | "touchEnd",
    ...touchPoints: { x: number; y: number }[]
  ) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  for (const step of [10, 20, 30]) await touch("touchMove", { x: x + step, y: y - step });
  await touch("touchEnd");
  await settled();
  expect(await text("#command")).toMatch(/--at 0\.\d+,0\.\d+$/);
  await page.touchscreen.tap(x - 60, y);
  await until("#w").toMatch(/^w = −0\./);
  await button("Edit").tap();
  await button("Side 2").tap();
  const overflow = () =>
    [...document.querySelectorAll("main *:not(svg *)")].filter(
      (it) => it.getBoundingClientRect().right > 361,
    ).length;
  expect(await page.evaluate(overflow)).toBe(0);
  await screenshot(page, "explorer-phone");
});
