/** One part of the build. Each file in `steps/` exports one as `step`, and they run in the order of their names. */
export interface BuildStep {
  /** Files and folders, from the package root, whose change makes the step run again. */
  inputs: string[];
  /** Files without which the step runs again. */
  outputs: string[];
  run(): Promise<void>;
}

/** The source that runs in a browser too. */
export const PURE_FOLDERS = ["base", "acoustics", "geometry", "tracing", "waves", "render", "scene"];
