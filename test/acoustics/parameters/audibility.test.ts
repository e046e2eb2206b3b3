import { expect, it } from "vitest";
import { audibilityOf, differenceInJnd } from "../../../acoustics/parameters/audibility.ts";

it("takes a decay time's JND from the reference", () => {
  expect(differenceInJnd("T30", 1, 2.905)).toBeCloseTo(-13.1, 1);
  expect(differenceInJnd("C80", 2.5, -1)).toBe(3.5);
  expect(differenceInJnd("LJ", 2, 1)).toBeNull();
  expect(differenceInJnd("T30", null, 1)).toBeNull();
});

it("puts audibility in words, and does not take noise for a difference", () => {
  const words = [0.9, -1, 2, -5].map((value) => audibilityOf("G", { value }, { value: 0 }));
  expect(words).toEqual(["not audible", "just audible", "clearly audible", "obvious"]);
  expect(audibilityOf("G", { value: 2, error: 1 }, { value: 0, error: 1 })).toBe("too noisy to tell");
  expect(audibilityOf("LJ", { value: 2 }, { value: 0 })).toBeUndefined();
});
