/** The kinds of sample that we write. */
export type SampleFormat = "float32" | "int24" | "int16";

/** The kinds of sample that we read. */
export type Encoding = SampleFormat | "uint8" | "int8" | "int32" | "float64" | "a-law" | "mu-law";

export interface WavOptions {
  /** `float32` unless given. The integer formats round to the nearest step, and clip at full scale. */
  format?: SampleFormat;
  /** The loudspeaker bits of WAVE_FORMAT_EXTENSIBLE. 0 leaves the channels unassigned, as does giving none. */
  channelMask?: number;
}

export const BYTES_PER_SAMPLE: Record<SampleFormat, number> = { float32: 4, int24: 3, int16: 2 };

export const FORMAT_TAGS = { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe } as const;

/** What RF64 puts in a 32-bit size field to say that the true size is in its `ds64` chunk (EBU Tech 3306). */
export const SIZE_IN_DS64 = 0xffffffff;
