import fc from "fast-check";
import { InputError } from "../../base/input-error.ts";

/** Cuts and garbles a file, and fails on any error but an InputError. Gives how often it was read and refused. */
export async function garble(clean: Uint8Array, read: (bytes: Uint8Array) => unknown, numRuns = 200) {
  const outcomes = { read: 0, refused: 0 };
  // Headers hold most of what can go wrong.
  const place = fc.oneof(fc.nat(Math.min(100, clean.length - 1)), fc.nat(clean.length - 1));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from(',;"\n\t-.e9%\0')));
  const edits = fc.array(fc.tuple(place, byte), { maxLength: 3 });
  const property = fc.asyncProperty(edits, fc.option(fc.nat(clean.length), { freq: 2 }), async (changes, cut) => {
    const bytes = Uint8Array.from(clean);
    for (const [at, value] of changes) bytes[at] = value;
    try {
      await read(bytes.subarray(0, cut ?? bytes.length));
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.refused++;
    }
  });
  await fc.assert(property, { seed: 1, numRuns });
  return outcomes;
}
