/** A raised cosine down to 0 over the last `fadeFrames`, in place. */
export function fadeOut(samples: Float32Array, fadeFrames: number): void {
  for (let left = 0; left < fadeFrames; left++) {
    samples[samples.length - 1 - left] *= Math.sin(((Math.PI / 2) * left) / fadeFrames) ** 2;
  }
}
