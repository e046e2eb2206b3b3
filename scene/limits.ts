/** The most that one scene may ask for. docs/limits.md lists them with those of the readers. */
export const SCENE_LIMITS = {
  panels: 1000,
  options: 1000,
  sources: 256,
  receivers: 1000,
  /** Sources × receivers: each pair has files of its own. */
  pairs: 10_000,
  /** In one receiver's array. */
  microphones: 256,
  seats: 5000,
  rays: 1_000_000_000,
  specularOrder: 30,
  responseSeconds: 120,
  delaySeconds: 600,
  /** Of one path. */
  waypoints: 100_000,
  pathSeconds: 172_800,
  metresPerSecond: 100,
} as const;

export const MAX_SEED = 2 ** 32 - 1;

export const MAX_THREADS = 256;
