import type { Command } from "commander";
import { integerBetween } from "../options.ts";
import { print, printNote } from "../printing/print.ts";

export function defineViewCommands(program: Command): void {
  program
    .command("view")
    .description("see and hear results in a browser, or design a scene there")
    .argument("[paths...]", "result folders to show, and at most one scene to edit (default: the panner page)")
    .option("--port <number>", "the port on this machine (default: any free one)", integerBetween(0, 65_535))
    .action(async (paths: string[], flags: { port?: number }) => {
      const { serveViewer } = await import("../../workflows/design/view/serve-viewer.ts");
      const viewer = await serveViewer(paths, flags);
      print(viewer.url);
      printNote("Open that address in a browser. Press Ctrl+C here to stop.");
      process.on("exit", () => {
        if (viewer.unsavedEditCount() > 0) printNote("The edits were not saved, so the scene is as it was.");
      });
    });
}
