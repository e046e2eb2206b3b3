import type { Command } from "commander";
import { integerBetween } from "../options.ts";
import { print, printNote } from "../printing/print.ts";

export function defineViewCommands(program: Command): void {
  program
    .command("view")
    .description("do a whole job in a browser, or see and hear results there")
    .argument(
      "[paths...]",
      "a model to start from, or a scene to edit and result folders to show (default: the start page)",
    )
    .option("--port <number>", "the port on this machine (default: any free one)", integerBetween(0, 65_535))
    .action(async (paths: string[], flags: { port?: number }) => {
      const { serveViewer } = await import("../../workflows/browser/serve-viewer.ts");
      const viewer = await serveViewer(paths, flags);
      print(viewer.url);
      printNote("Open that address in a browser. Press Ctrl+C here to stop.");
      process.on("exit", () => {
        if (viewer.unsavedEditCount() === 0) return;
        printNote("The edits are not in the scene file yet. Open the scene again to go on with them, or to save them.");
      });
    });
}
