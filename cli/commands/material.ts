import type { Command } from "commander";

export function defineMaterialCommands(program: Command): void {
  program
    .command("materials")
    .description("list or search the library of finishes, seats and audiences, or rate your own materials")
    .argument(
      "[word...]",
      "what to look for, such as carpet; a material's name; or a scene, table or JSON of your own, such as layers",
    )
    .option("--json", "print the materials as JSON, with every band and the source")
    .action(async (words: string[], options: { json?: boolean }) => {
      const { showMaterials } = await import("../actions/materials.ts");
      await showMaterials(words.join(" "), options);
    });
}
