import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { LongFilesFirst } from "./test/support/long-files-first.ts";
import { NoSkipsInCi } from "./test/support/no-skips-in-ci.ts";

const loader = new URL("test/support/load-typescript.mjs", import.meta.url).href;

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
    // Tests of browsers and queues spend much of their time waiting.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: LongFilesFirst },
    // Node loads all but the test files. Vitest would turn each use of an import into a call, which slows inner loops.
    execArgv: ["--enable-source-maps", "--import", loader],
    server: { deps: { external: [/(?<!\.test)\.ts$/] } },
  },
});
