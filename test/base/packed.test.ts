import { expect, test } from "vitest";
import { InputError } from "../../base/input-error.ts";
import { pack, unpack } from "../../base/packed.ts";

const data = {
  name: "客席",
  awkward: [-0, Number.NaN, -Infinity, 0.1 + 0.2, null],
  nested: [{ odd: Uint8Array.of(1, 2, 3), view: Float32Array.of(1, 2, 3, 4).subarray(1, 3) }],
  doubles: Float64Array.of(Math.PI),
  none: new Uint32Array(0),
};

test("data comes back bit for bit, from bytes at any alignment", () => {
  const shifted = Buffer.concat([Buffer.alloc(3), pack(data)]).subarray(3);
  expect(unpack(shifted, "a.field")).toStrictEqual(data);
});

test("a file that is cut off anywhere is refused", () => {
  const bytes = pack(data);
  for (let length = 0; length < bytes.length; length++) {
    expect(() => unpack(bytes.subarray(0, length), "a.field")).toThrow(InputError);
  }
});
