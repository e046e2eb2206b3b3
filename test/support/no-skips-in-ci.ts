import type { Reporter, TestModule } from "vitest/node";
import { IS_CI } from "./tools.ts";

/** In CI a skipped test fails the run, whatever the reason for it. */
export class NoSkipsInCi implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    if (!IS_CI) return;
    for (const test of modules.flatMap(({ children }) => [...children.allTests("skipped")])) {
      console.error(`CI may skip no test, but skipped: ${test.fullName}`);
      process.exitCode = 1;
    }
  }
}
