// Makes one problem, puts it to the library, and compares the answers with the exact ones.

import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";
import { FAMILIES } from "./families/index.mjs";
import { Ledger } from "./ledger.mjs";
import { randomFor } from "./random.mjs";
import { Scene, show } from "./scene.mjs";

const library = createRequire(import.meta.url)(workerData.library);

parentPort.on("message", ({ family, number, seed }) => {
  const random = randomFor(`${seed} ${family} ${number}`);
  const model = FAMILIES[family].draw(random, number);
  const question = random.pick(Object.keys(model.questions));
  const ledger = new Ledger(model.tolerance ?? Number(`1e-${random.integer(3, 12)}`));
  // The description goes ahead at each step, so that a problem that never ends can be named.
  let description = `${question}, tolerance ${ledger.tolerance}, ${JSON.stringify(model.parameters)}`;
  const describe = (more) => parentPort.postMessage({ description: (description += more) });
  let crash;
  try {
    describe("");
    const scene = new Scene(library, model, random, ledger, describe);
    describe(`, placed by ${show(scene.factor)} z + ${show(scene.shift)}`);
    model.questions[question](scene);
  } catch (error) {
    crash = error.stack.split("\n").slice(0, 4).join("\n");
  }
  const { entries, unconverged } = ledger;
  parentPort.postMessage({ isDone: true, entries, unconverged, crash });
});
