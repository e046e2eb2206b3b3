import { printable } from "./print.ts";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
const CLEAR_LINE = "\r\x1b[K";

export interface ProgressBar {
  show(fraction: number, activity: string): void;
  /** Call it before printing anything else. */
  clear(): void;
}

/** One line on standard error that redraws itself. It draws nothing unless that is a terminal. */
export function createProgressBar(
  stream: NodeJS.WriteStream = process.stderr,
  terminal: string | undefined = process.env.TERM,
): ProgressBar {
  const isTerminal = stream.isTTY && terminal !== "dumb";
  let drawnAt: number | undefined;
  return {
    show(fraction: number, activity: string): void {
      if (!isTerminal || (drawnAt !== undefined && performance.now() - drawnAt < REDRAW_MILLISECONDS)) return;
      drawnAt = performance.now();
      const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      const percent = String(Math.floor(100 * fraction)).padStart(3);
      const line = `${bar} ${percent} %  ${printable(activity).replace(/\s/g, " ")}`;
      // A line that wraps could not be cleared.
      stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    },
    clear(): void {
      if (drawnAt !== undefined) stream.write(CLEAR_LINE);
      drawnAt = undefined;
    },
  };
}
