import type { Command } from "commander";

export function defineMaterialCommands(program: Command): void {
  program
    .command("materials")
    .description("list or search the library of finishes, seats and audiences")
    .argument("[word...]", "what to look for, such as carpet; a material's name gives its details")
    .option("--json", "print the materials as JSON, with every band and the source")
    .action(async (words: string[], options: { json?: boolean }) => {
      const { showMaterials } = await import("../actions/materials.ts");
      showMaterials(words.join(" "), options);
    });
}
