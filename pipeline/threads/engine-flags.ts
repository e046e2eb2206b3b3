// Flags for the JavaScript engine of a process that is ours alone. They were measured on Node 20. Later engines have
// other compilers and collectors, and are left as they are.
const IS_NODE_20 = process.versions.v8.startsWith("11.3.");

/**
 * Node 20 optimises any function that has run for a moment, and inlines freely: that took a third of a render's CPU
 * time, on the cores that the rays need. With these it optimises only what stays hot.
 */
export const COMPILER_FLAGS: readonly string[] = IS_NODE_20
  ? ["--interrupt-budget=1000000", "--max-inlined-bytecode-size-cumulative=200"]
  : [];

/** Where nobody minds a pause, a few whole collections cost less than many in small steps. */
export const UNATTENDED_FLAGS: readonly string[] = IS_NODE_20 ? ["--no-incremental-marking"] : [];
