import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { LongFilesFirst } from "./test/support/long-files-first.ts";
import { NoSkipsInCi } from "./test/support/no-skips-in-ci.ts";

const root = fileURLToPath(new URL(".", import.meta.url)).replaceAll("\\", "/");
const outsideTests = new RegExp(`^${root.replace(/[^\w/]/g, "\\$&")}(?!test/|node_modules/)`);

export default defineConfig({
  plugins: [
    { name: "no-skips-in-ci", configureVitest: ({ vitest }) => void vitest.config.reporters.push(new NoSkipsInCi()) },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    // No test is timed: this only ends one that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: "100%",
    sequence: { sequencer: LongFilesFirst },
    // Node loads the source itself. Vitest would turn each use of an import into a call, which slows inner loops.
    execArgv: ["--import", "tsx"],
    server: { deps: { external: [outsideTests] } },
  },
});
