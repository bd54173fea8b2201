import { workerData } from "piscina";
import { type Job, type Tally, blockRunner } from "./blocks";

export const runBlock: (block: number) => Tally = blockRunner(workerData as Job);
