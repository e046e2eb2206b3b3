import { expect, test } from "vitest";
import { editDistance, nearestWord } from "../../base/nearest-word.ts";

test("counts a swap of neighbours as one slip", () => {
  expect([editDistance("kitten", "sitting"), editDistance("recievers", "receivers"), editDistance("", "ab")]).toEqual([
    3, 1, 2,
  ]);
});

test("offers a near word in any letter case, and no far one", () => {
  expect(nearestWord("SORCES", ["receivers", "sources", "scores"])).toBe("sources");
  expect(nearestWord("colour", ["receivers", "sources"])).toBeUndefined();
});
