// The memory layout that the kernel and its callers share. This file is both AssemblyScript and TypeScript.

/** Rays travel in waves of this many. A queue entry keeps the ray's number in its low byte. */
export const WAVE_SIZE = 256;

/** A wave is a table with a column of 32-bit values for each field. The padding spreads columns over the cache. */
export const COLUMN_BYTES = 4 * WAVE_SIZE + 64;
export const ORIGIN_X = 0;
export const ORIGIN_Y = COLUMN_BYTES;
export const ORIGIN_Z = 2 * COLUMN_BYTES;
export const DIRECTION_X = 3 * COLUMN_BYTES;
export const DIRECTION_Y = 4 * COLUMN_BYTES;
export const DIRECTION_Z = 5 * COLUMN_BYTES;
/** How far the ray may go; afterwards, how far it went. Its two lowest bits then hold the lane that was hit. */
export const REACH = 6 * COLUMN_BYTES;
/** The plane that the ray is leaving and cannot hit, or NONE. */
export const OWN_PLANE = 7 * COLUMN_BYTES;
/** The leaf that was hit, or NONE. */
export const HIT_LEAF = 8 * COLUMN_BYTES;
export const WAVE_BYTES = 9 * COLUMN_BYTES;

export const NONE = -1;

/** A face, from which the tree is built: three vertex numbers, its plane and its surface. */
export const FACE_PLANE = 12;
export const FACE_SURFACE = 16;
export const FACE_BYTES = 20;

/** A box is its least corner, then its greatest. A triangle's box keeps the triangle's number in the fourth lane. */
export const BOX_BYTES = 32;

/** A node holds four children's boxes: for each axis, a row of their least coordinates and a row of their greatest. */
export const NODE_AXIS_BYTES = 32;
export const NODE_CHILDREN = 96;
/** Which children are leaves, as `sortingFor` gives it. */
export const NODE_SORTING = 112;
export const NODE_BYTES = 128;

/**
 * A leaf holds four triangles, one in each lane, as three affine functions of position in rows x, y, z and a constant to subtract:
 * the height above the triangle, and two barycentric coordinates (Havel and Herout, IEEE TVCG 16(3), 2010).
 */
export const LEAF_HEIGHT = 0;
export const LEAF_U = 64;
export const LEAF_V = 128;
export const LEAF_PLANES = 192;
export const LEAF_SURFACES = 208;
/** The length of the longest edge, along which u runs, and the share of it at which the altitude stands. */
export const LEAF_BASE_METRES = 224;
export const LEAF_FOOT = 240;
export const LEAF_BYTES = 256;

/** Eight bands of 32-bit floats. */
export const BANDS_BYTES = 32;

/** A material is 1 − α by band, then s by band. */
export const MATERIAL_BYTES = 2 * BANDS_BYTES;

/** As in `absorptionByAngle`, whose table the kernel reads. */
export const ANGLE_STEPS = 64;

/** A ray about to be launched: its direction, a gap, and its energy by band. */
export const LAUNCH_ENERGY = 16;
export const LAUNCH_BYTES = LAUNCH_ENERGY + BANDS_BYTES;

/** A receiver: its position, its distance from the source, its lateral axis (x, y), and its table of visible shares. */
export const RECEIVER_START_METRES = 12;
export const RECEIVER_LATERAL_AXIS = 16;
/** 1 if the receiver is beside a surface, and catches all its sound in its sphere. Else 0. */
export const RECEIVER_IS_AT_SURFACE = 24;
/** The number of its tally of hits, or NONE. */
export const RECEIVER_HIT_TALLY = 28;
export const RECEIVER_VISIBLE_SHARES = 32;
/** The table has an entry at each end of this many equal steps, from the least catching radius to the greatest. */
export const RADIUS_STEPS = 16;
export const RECEIVER_BYTES = RECEIVER_VISIBLE_SHARES + 4 * (RADIUS_STEPS + 1);

/** Four receivers side by side, as rows of x, y and z, and a mask of those that are beside a surface. */
export const QUAD_BYTES = 64;

/** The longest record of `gather.ts`. */
export const GATHER_POINT_BYTES = 128;

/** The kernel counts in the cells of `directionInCell`. */
export const CELLS_PER_FRAME = 96;

/** Hits are counted on this many groups of surfaces at most. `copyCounts` is written out for it. */
export const MAX_GROUPS = 32;
/** The rows of a receiver's tally of hits. */
export const HIT_ROW_EARLY_LATERAL = 0;
export const HIT_ROW_EARLY_COSINE = 1;
export const HIT_ROW_LATE_LATERAL = 2;
export const HIT_ROW_FIRST_FRAME = 3;

/** The hash of a sequence with no planes yet: see `path-hash.ts`. */
export const EMPTY_SEQUENCE = 0x5bd1e995;
/** An image source is known by the cube of space that it lies in. */
export const IMAGE_CELLS_PER_METRE = 20;
