// Firefox, as a system supplies it, driven over WebDriver BiDi. Playwright needs its own build: it
// asks for commands that Firefox ESR lacks.
import { spawn } from "node:child_process";
import { on, once } from "node:events";
import WebSocket from "ws";
import { emptyFolder } from "../notebook/support";
import { programFor } from "./jupyter";

export async function launchFirefox() {
  const flags = ["--headless", "--no-remote", "--remote-debugging-port=0"];
  const program = programFor("Firefox", ["firefox-esr", "firefox"]);
  const child = spawn(program, [...flags, "--profile", emptyFolder()], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  let said = "";
  let address: string | undefined;
  for await (const [chunk] of on(child.stderr, "data", { close: ["end"] })) {
    if ((address = /listening on (ws:\S+)\s/.exec((said += chunk))?.[1])) break;
  }
  if (!address) throw new Error(`Firefox did not start: ${said}`);

  const socket = new WebSocket(`${address}/session`);
  await once(socket, "open");
  const waiting = new Map<number, (reply: any) => void>();
  const errors: string[] = [];
  socket.on("message", (data) => {
    const message = JSON.parse(String(data));
    if (message.params?.level === "error") errors.push(message.params.text);
    waiting.get(message.id)?.(message);
  });
  async function send(method: string, params: object) {
    const id = waiting.size + 1;
    socket.send(JSON.stringify({ id, method, params }));
    const { error, message, result } = await new Promise<any>((done) => waiting.set(id, done));
    if (error) throw new Error(`${method}: ${message}`);
    return result;
  }

  await send("session.new", { capabilities: {} });
  const { context } = await send("browsingContext.create", { type: "tab" });
  await send("session.subscribe", { events: ["log.entryAdded"], contexts: [context] });
  await send("browsingContext.setViewport", { context, viewport: { width: 1280, height: 720 } });
  return {
    /** What the page has thrown or logged as an error. */
    errors,
    goto: (url: string) => send("browsingContext.navigate", { context, url, wait: "complete" }),
    /** The value of an expression, which must be a number or a string. */
    async evaluate(expression: string) {
      const target = { context };
      return (await send("script.evaluate", { expression, target, awaitPromise: true })).result
        ?.value;
    },
    mouse: (...actions: object[]) =>
      send("input.performActions", {
        context,
        actions: [{ type: "pointer", id: "mouse", actions }],
      }),
    screenshot: async () =>
      Buffer.from((await send("browsingContext.captureScreenshot", { context })).data, "base64"),
    async close() {
      socket.terminate();
      if (child.kill()) await once(child, "exit");
    },
  };
}
