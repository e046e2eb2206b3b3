import { type BuildStep, PURE_FOLDERS } from "../build-step.ts";

const TEMPLATES = { report: "viewer/report", statistics: "viewer/listen/report" };

/** The templates and stylesheets from which `report` and `stats` write their HTML files. */
export const step: BuildStep = {
  inputs: [...PURE_FOLDERS, "viewer/shared", ...Object.values(TEMPLATES)],
  outputs: Object.keys(TEMPLATES).flatMap((name) => [`dist/templates/${name}.js`, `dist/templates/${name}.css`]),
  async run(): Promise<void> {
    const { build } = await import("esbuild");
    await build({
      entryPoints: Object.entries(TEMPLATES).flatMap(([name, folder]) => [
        { in: `${folder}/document.ts`, out: name },
        { in: `${folder}/report.css`, out: name },
      ]),
      outdir: "dist/templates",
      bundle: true,
      format: "esm",
      logLevel: "warning",
    });
  },
};
