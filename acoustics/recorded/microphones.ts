/** How many channels each kind of recording needs. An ambisonic one may have more. */
export const MICROPHONE_CHANNELS = { omni: 1, binaural: 2, "figure-of-eight": 2, ambisonic: 4 };

/**
 * `figure-of-eight` is an omnidirectional microphone and then a figure of eight of the same sensitivity, with its null
 * towards the source. `ambisonic` is AmbiX.
 */
export type Microphone = keyof typeof MICROPHONE_CHANNELS;

/** Where each keeps W, Y, Z and X, and its (X² + Y² + Z²) / W². */
export const AMBISONIC_CONVENTIONS = {
  ambix: { title: "AmbiX", order: [0, 1, 2, 3], ratio: 1 },
  fuma: { title: "FuMa", order: [0, 2, 3, 1], ratio: 2 },
  n3d: { title: "N3D", order: [0, 1, 2, 3], ratio: 3 },
  wxyz: { title: "W, X, Y, Z at equal levels", order: [0, 2, 3, 1], ratio: 1 },
};

export type AmbisonicConvention = keyof typeof AMBISONIC_CONVENTIONS;
