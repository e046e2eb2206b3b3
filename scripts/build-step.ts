/** One part of the build, exported as `step` by a file in `steps/`. Generated source comes first, then all else at once. */
export interface BuildStep {
  /** Files and folders, from the package root, whose change makes the step run again. */
  inputs: string[];
  /** Files without which the step runs again. */
  outputs: string[];
  run(): Promise<void>;
}

/** The source that runs in a browser too. */
export const PURE_FOLDERS = ["base", "acoustics", "geometry", "tracing", "waves", "render", "scene"];
