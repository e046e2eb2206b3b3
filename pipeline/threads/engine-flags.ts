/**
 * Flags for the JavaScript engine of a process that is ours alone. Node 20 optimises any function that has run for a
 * moment, and inlines freely: that was a third of a render's CPU time, on the cores that the rays need. With these it
 * optimises only what stays hot. Later engines have other tiers and other flags, and are left as they are.
 */
export const COMPILER_FLAGS: readonly string[] = process.versions.v8.startsWith("11.3.")
  ? ["--interrupt-budget=1000000", "--max-inlined-bytecode-size-cumulative=200"]
  : [];
