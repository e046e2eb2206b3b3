// Flags for the JavaScript engine of a process that is ours alone. They were measured on Node 20. Later engines have
// other compilers and collectors, and are left as they are.
const IS_NODE_20 = process.versions.v8.startsWith("11.3.");

/**
 * Node 20 optimises any function that has run for a moment, and inlines freely: that took a third of a render's CPU
 * time, on the cores that the rays need. With these it optimises only what stays hot, and the kernels at once.
 */
export const COMPILER_FLAGS: readonly string[] = IS_NODE_20
  ? [
      "--interrupt-budget=500000",
      "--ticks-before-optimization=1",
      "--max-inlined-bytecode-size-cumulative=200",
      "--wasm-tiering-budget=100000",
    ]
  : [];

/** For a process that runs job after job, where nobody minds a pause and no core is spare. */
export const UNATTENDED_FLAGS: readonly string[] = IS_NODE_20
  ? [
      // A full collection throws away optimised code along with the last job's objects, so they must be rare.
      "--initial-old-space-size=128",
      // Compiling is then cheapest at one go, and with little inlining.
      "--no-concurrent-recompilation",
      "--interrupt-budget=1000000",
      "--no-turbo-inline-array-builtins",
      "--always-sparkplug",
    ]
  : [];
