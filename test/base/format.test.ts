import { expect, test } from "vitest";
import * as z from "zod";
import { defineFormat, optionalVersion } from "../../base/format.ts";

/** Version 2 added `label`, version 3 renamed `size`, and version 4 changed its unit. */
const migrations = {
  2: ({ size, ...rest }) => ({ ...rest, millimetres: size.value }),
  3: ({ millimetres, ...rest }) => ({ ...rest, metres: millimetres / 1000 }),
};
const keys = { metres: z.number(), label: z.string().default("none") };
const stored = defineFormat({
  version: 4,
  migrations,
  schema: z.object({ version: z.int().min(1), ...keys }),
  remedy: "Make it again.",
});
const written = defineFormat({
  version: 4,
  migrations,
  schema: z.strictObject({ version: optionalVersion(4), ...keys }),
});
const CURRENT = { version: 4, metres: 2, label: "none" };

test.each([{ version: 1, size: { value: 2000 } }, { version: 3, millimetres: 2000 }, CURRENT])(
  "version $version goes through each later migration",
  (data) => {
    for (const format of [stored, written]) expect(format.decode(data, "a.json")).toEqual(CURRENT);
  },
);

test("a file that someone wrote is of the first version unless it says otherwise, in any spelling", () => {
  expect(written.migrate({ size: { value: 2000 } }, "a.json")).toEqual({ metres: 2 });
  expect(written.decode({ Version: "3", millimetres: 2000 }, "a.json")).toEqual(CURRENT);
  expect(() => written.decode({ version: 4, metres: "far" }, "a.json")).toThrow('a.json: metres is "far"');
});

test("only the schema's keys are stored, under the current version", () => {
  expect(stored.encode({ ...CURRENT, version: 1, cache: [1] })).toEqual(CURRENT);
});

test("a later version asks for an update", () => {
  expect(() => stored.decode({ version: 5 }, "a.json")).toThrow("of version 5, and this auralize reads version 4.");
});

test.each([undefined, null, { metres: 2 }, { version: 0, metres: 2 }, { version: 1 }, { version: 4 }])(
  "%j is damaged",
  (data) => {
    expect(() => stored.decode(data, "a.json")).toThrow(/^a.json: it is damaged.* Make it again.$/);
  },
);
