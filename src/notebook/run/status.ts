import type { Progress } from "../protocol";

/** A log that is no terminal gets a line about long work this often. */
const LOG_INTERVAL_MS = 5000;
const BAR_WIDTH = 20;

/** On a terminal, one live line for each running notebook; elsewhere, a line now and then. */
export class StatusLines {
  private readonly lines = new Map<string, { text: string; loggedAt: number }>();
  private drawn = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  update(name: string, status: { cell: number; cells: number; progress: Progress | null }): void {
    const { cell, cells, progress } = status;
    let text = `${name}: cell ${cell} of ${cells}`;
    if (progress) {
      const filled = "#".repeat(Math.round(BAR_WIDTH * progress.fraction));
      const bar = this.stream.isTTY ? ` [${filled.padEnd(BAR_WIDTH)}]` : ",";
      text += `${bar} ${Math.floor(100 * progress.fraction)}% ${progress.label}`;
    }
    const line = this.lines.get(name) ?? { text, loggedAt: -Infinity };
    this.lines.set(name, Object.assign(line, { text }));
    if (this.stream.isTTY) this.draw();
    else if (performance.now() - line.loggedAt >= LOG_INTERVAL_MS) {
      line.loggedAt = performance.now();
      this.stream.write(`${text}\n`);
    }
  }

  /** Replaces a notebook's live line by a lasting message, if there is one. */
  finish(name: string, message?: string): void {
    this.lines.delete(name);
    const text = message === undefined ? "" : `${message}\n`;
    if (this.stream.isTTY) this.draw(text);
    else this.stream.write(text);
  }

  private draw(above = ""): void {
    const erase = this.drawn > 0 ? `\x1b[${this.drawn}F\x1b[J` : "";
    const width = (this.stream.columns || 80) - 1;
    const live = [...this.lines.values()].map(
      ({ text }) => `${text.replace(/\s/g, " ").slice(0, width)}\n`,
    );
    this.stream.write(erase + above + live.join(""));
    this.drawn = live.length;
  }
}
