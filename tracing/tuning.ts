// The tracer's tuning constants. The kernel reads this file too, so it must stay valid AssemblyScript: plain numbers
// only. Tolerances for rounding are not tuning, and stand beside the arithmetic that needs them.

// ── These change only the cost ──
// They trade time against noise. The estimate stays unbiased, although one seed then gives other bytes.

/** Rays in the pilot run's two passes, and in the second when a trace has proved too short. */
export const PILOT_FIRST_RAYS = 256;
export const PILOT_SECOND_RAYS = 3072;
export const PILOT_RETRY_RAYS = 32_768;
export const PILOT_MAX_SEGMENTS = 1e7;
/** The pilot run samples the decay at this many steps of distance. */
export const PILOT_STEP_COUNT = 2048;
/** The first pass follows rays down to this share of their energy. */
export const PILOT_FLOOR_SHARE = 1e-8;
/** The pilot run's decay is trusted down to this share, and extrapolated below it. */
export const PILOT_RELIABLE_SHARE = 1e-2;

/** The importance of a ray of the mean energy at its launch. Under 1, a ray plays Russian roulette. */
export const STARTING_IMPORTANCE = 1.5;
/** Over this importance a ray is split, into at most so many more. */
export const SPLIT_IMPORTANCE = 2;
export const MAX_SPLIT_COPIES = 7;
/** Places in a wave that are kept free for those copies. */
export const SPLIT_RESERVE = 48;
/** The number of rays that serve a band goes as its remaining energy to this power. */
export const THINNING_EXPONENT = 0.2;
/** Scattered sound is heard far more easily than mirrored sound, so only this share of the rays go on once scattered. */
export const SCATTERED_SHARE = 0.25;
/**
 * Roulette thins diffuse rain and gathered sound until they are as dense as the rays through a target of so many
 * squares of the sphere's least radius.
 */
export const TARGET_SQUARES = 1000;
export const SEAT_MAP_TARGET_SQUARES = 60;
/** Within so many of those radii, a receiver's own rays scatter too, if any receiver has a surface within half as many. */
export const NEAR_RADII = 8;
/** In each batch a receiver sends this many rays, times the square root of the source's rays for each receiver. */
export const GATHER_RAY_FACTOR = 14;
export const MIN_GATHER_RAYS = 320;
/** Gather points on a surface that scatters less than this play roulette. */
export const FULLY_GATHERED_SCATTERING = 0.1;

/** A batch is short enough to share out evenly, and long enough to pay for moving its tallies. */
export const BATCH_SEGMENTS = 2e5;
export const MIN_BATCH_RAYS = 512;
/** Receivers whose sums would not fit in this (192 MiB) are traced in turns, with the same rays. */
export const MAX_SUM_BYTES = 192 * 1024 * 1024;

/** Each receiver's responses take about as long to make as this, so a smaller first round would save little. */
export const FIRST_SEGMENTS_PER_RECEIVER = 3e5;
export const MAX_FIRST_SEGMENTS = 6e6;
/** Launching a ray costs as much as a few segments, so none is budgeted at fewer than this. */
export const MIN_SEGMENTS_PER_RAY = 5;
/** A forecast is trusted up to this many times the rays that it was made from. Beyond, a round only goes part way. */
export const TRUSTED_GROWTH = 4;
/** Going a little past the forecast saves a last, small round. */
export const OVERSHOOT = 1.15;
/** A trace that proves too short starts again, this many times as long. */
export const LENGTHENING = 3;

/** One late contribution in a stride is tallied for the slopes. The stride is this times the share of the time gone. */
export const HIT_STRIDE_GROWTH = 40;
export const MAX_HIT_STRIDE = 16;
/** With few receivers the tallies cost little beside the rays, so the stride is at most their number over this. */
export const RECEIVERS_PER_HIT_STRIDE = 6;

/** A larger tree does not stay in a core's own cache, so its parts are fetched ahead of their use. */
export const CACHED_TREE_BYTES = 1_000_000;

/** Bins along each axis for the surface area heuristic. */
export const TREE_BIN_COUNT = 32;

// ── These can change an answer ──
// More rays do not undo a change to one of them. Run the validation afterwards.

/** The histogram's time step. It must divide 5, 50 and 80 ms, the limits of the ISO 3382 parameters. */
export const BIN_SECONDS = 0.001;
/** A frame of directions lasts this share of its own delay, and two bins at least. */
export const FRAME_GROWTH = 0.125;

/** Past 80 ms, each frame of hit rates ends this many times as late as the last. */
export const HIT_FRAME_GROWTH = 1.35;

/** The receiver sphere's least radius: this share of the mean free path, up to a limit. */
export const SPHERE_SHARE_OF_FREE_PATH = 0.1;
export const SPHERE_MAX_LEAST_RADIUS_METRES = 0.5;
/** Its radius is this share of the path's length, between the least radius and so many times that. */
export const SPHERE_GROWTH = 0.015;
export const SPHERE_RADIUS_RATIO = 3;
/** Rays that measure how much of the sphere its centre can see. */
export const SPHERE_PROBE_RAYS = 1024;

/** The greatest side of the tiles on which scattered sound is gathered, as a share of the sphere's least radius. */
export const TILE_SHARE_OF_RADIUS = 0.5;
export const SEAT_MAP_TILE_SHARE_OF_RADIUS = 1;

/** The next three decide which mirror paths become exact arrivals. The histogram gets the energy of the others. */
export const ENUMERATION_BUDGET = 250_000;
export const PROPOSAL_RAYS = 32_768;
/** Once there are this many, higher orders are left to the rays. One receiver never gets there. */
export const MAX_EXAMINED_PATHS = 1_000_000;

/** The strongest routes by way of edges are kept, up to this many, and down to this share of the strongest pressure. */
export const EDGE_PATHS = 120;
export const FAINTEST_EDGE_SHARE = 0.003;
/** That pressure counts as no more than the direct sound's at 10 m, so that the room is still heard beside the source. */
export const MAX_STRONGEST_PRESSURE = 0.1;
/** They are ranked at this wavenumber, which is about 125 Hz. */
export const RANKING_WAVENUMBER = 2.3;
/** The search for routes that are in sight ends after this many for each that is wanted. */
export const MAX_EXAMINED_PER_EDGE_PATH = 8;
/** Sound may be reflected in this many of the largest planes, on its way to or from this many of the longest edges. */
export const EDGE_MIRRORS = 12;
export const MIRRORED_EDGES = 400;
/** Sight of an edge is tested at steps of this length or this angle, whichever is more, and then bisected. */
export const EDGE_SIGHT_STEP_METRES = 0.5;
export const EDGE_SIGHT_RADIANS = 0.04;
export const MAX_EDGE_SIGHT_STEPS = 128;
export const EDGE_SIGHT_BISECTIONS = 6;

/** Rays are followed for OVERTIME times as long as the room takes to fall to this share: a seat may decay more slowly. */
export const SILENCE_SHARE = 1e-6;
export const OVERTIME = 1.25;
/** A histogram ends this far down. */
export const HISTOGRAM_RANGE_DB = 65;
/** If it is not this far down by the last tenth of what was traced, it has been cut short. */
export const LEAST_RANGE_DB = 45;

/** Rays are kept in this many independent groups, whose spread gives the standard errors. */
export const GROUP_COUNT = 16;
export const MIN_RAYS_PER_GROUP = 256;
/** Tracing stops when the standard errors are this share of a just-noticeable difference, or at the limit of work. */
export const TARGET_JND = 0.2;
/** Work is counted in ray segments and not in seconds, so that the result is the same on every machine. */
export const MAX_SEGMENTS = 4e8;

/** A seat map with more receivers than this takes the coarser values that follow. */
export const SEAT_MAP_RECEIVERS = 64;
export const SEAT_MAP_BIN_SECONDS = 0.005;
export const SEAT_MAP_ENUMERATION_BUDGET = 5_000;
export const SEAT_MAP_TARGET_JND = 0.35;
export const SEAT_MAP_EDGE_PATHS = 24;
export const SEAT_MAP_EDGE_MIRRORS = 6;
export const SEAT_MAP_MIRRORED_EDGES = 150;
