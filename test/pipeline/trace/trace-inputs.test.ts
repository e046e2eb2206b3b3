import { expect, test } from "vitest";
import { prepareScene } from "../../../pipeline/inputs/prepare-scene.ts";
import { changedParts, traceInputs } from "../../../pipeline/trace/trace-inputs.ts";
import { writeScene } from "../../support/scenes.ts";

const prepared = await prepareScene(writeScene().loaded);
const { scene } = prepared.loaded;
const withScene = (changes: object) => ({ loaded: { ...prepared.loaded, scene: { ...scene, ...changes } } });
const withNovelty = (item: object) => ({ ...item, novelty: 1 });

test.each([
  ["materials", { materials: prepared.materials.map(withNovelty) }, []],
  ["air", { air: withNovelty(prepared.air) }, []],
  ["sources", { sources: prepared.sources.map(withNovelty) }, []],
  ["receivers", { receivers: prepared.receivers.map(withNovelty) }, []],
  ["tracing", withScene({ tracing: withNovelty(scene.tracing) }), []],
  ["tracing", withScene({ novelty: 1 }), []],
  ["model", withScene({ model: withNovelty(scene.model) }), ["model"]],
])(
  "a field that is new to %s is compared, but for the first solver only if it shapes the room",
  (part, changes, first) => {
    expect(changedParts({ ...prepared, ...changes }, traceInputs(prepared))).toEqual([part]);
    expect(changedParts({ ...prepared, ...changes }, traceInputs(prepared, 1))).toEqual(first);
  },
);

test("the order of keys, and keys without a value, change nothing", () => {
  const tracing = { novelty: undefined, ...Object.fromEntries(Object.entries(scene.tracing).reverse()) };
  expect(traceInputs({ ...prepared, ...withScene({ tracing, name: "Other" }) })).toEqual(traceInputs(prepared));
});
