import fc from "fast-check";
import { expect, it } from "vitest";
import { changesBetween, editScene, variantOf } from "../../scene/edit-scene.ts";
import { differencesBetween, reversed, withDifferences } from "../../scene/scene-differences.ts";
import { withChanges } from "../../scene/scene-keys.ts";

const name = fc.constantFrom("a", "A", "b", "0", "1", "x.y", "it's", `"'.`, " c", "constructor");
const filled = <Value>(value: fc.Arbitrary<Value>) => fc.dictionary(name, value, { minKeys: 1, noNullPrototype: true });
const item = fc.record(
  { name, position: fc.array(fc.nat(2), { maxLength: 1 }), gainDb: fc.nat(1) },
  { requiredKeys: ["name"], noNullPrototype: true },
);
const items = fc.array(item, { minLength: 1, maxLength: 4 });
const scene = fc.record(
  {
    model: fc.record({ file: name, ignore: fc.array(name) }, { requiredKeys: ["file"], noNullPrototype: true }),
    materials: fc.oneof(name, filled(fc.oneof(name, filled(fc.nat(2))))),
    sources: items,
    panels: items,
    air: fc.oneof(fc.constant(false), filled(fc.nat(2))),
    target: fc.oneof(name, filled(fc.nat(2))),
  },
  { requiredKeys: ["model", "materials", "sources"], noNullPrototype: true },
);

it("turns any scene into any other and back, by its differences or as an option", () => {
  const roundTrip = fc.property(scene, scene, (before, after) => {
    const differences = differencesBetween(before, after);
    expect(withDifferences(before, differences)).toEqual(after);
    expect(withDifferences(after, reversed(differences))).toEqual(before);
    expect(withChanges(before, changesBetween(before, after), "scene")).toEqual(after);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 500 });
});

it("writes into an option only what differs, so that it follows the base design in the rest", () => {
  const base = {
    model: "room.obj",
    materials: { "*": "glass" },
    sources: [{ name: "a" }],
    receivers: [],
    options: { b: {} },
  };
  const changes = [
    { at: ["model", "ignore"], value: ["CANOPY"] },
    { at: ["sources", "fill"], value: { name: "fill" } },
    { at: ["use"], value: "speech" },
  ];
  const edited = editScene(base, changes, "b");
  expect(edited).toEqual({
    ...base,
    use: "speech",
    options: { b: { "model.ignore": ["CANOPY"], "sources.fill": { name: "fill" } } },
  });
  expect(variantOf(editScene(edited, [{ at: ["model"], value: "new.obj" }]), "b").model).toEqual({
    file: "new.obj",
    ignore: ["CANOPY"],
  });
});
