import { expect, test } from "vitest";
import { collada } from "../model-files.ts";
import { areas, corners, read, refusal } from "../reading.ts";

const PANEL = '<instance_node url="#panel"/>';
const FEET = '<asset><unit meter="0.3048"/></asset>';
const roomOf = async (file: string) => (await read("a.dae", file)).room;
const boundsOf = async (file: string) => corners(await roomOf(file)).flat();

test.each([
  [`<node>${FEET}<translate>10 0 0</translate>${PANEL}</node>`, [3.048, 0, 0, 4.2672, 1.2192, 0]],
  [`<node><asset><up_axis>Y_UP</up_axis></asset>${PANEL}</node>`, [0, 0, 0, 4, 0, 4]],
  [`<node><lookat>10 20 0 10 20 -1 0 1 0</lookat>${PANEL}</node>`, [10, 20, 0, 14, 24, 0]],
  [`<node><lookat>1 0 0 2 0 0 0 0 1</lookat>${PANEL}</node>`, [1, -4, 0, 1, 0, 4]],
])("%s is placed", async (nodes, bounds) => {
  expect(await boundsOf(collada({ nodes }))).toEqual(bounds);
});

test("the unit of a geometry or its library replaces that of the node, and is not multiplied by it", async () => {
  const file = collada({ nodes: `<node>${FEET}${PANEL}</node>` });
  expect(await boundsOf(file.replace("<mesh>", `${FEET}<mesh>`))).toEqual([0, 0, 0, 1.2192, 1.2192, 0]);
  expect(await boundsOf(file.replace("<geometry ", '<asset><unit meter="2"/></asset><geometry '))).toEqual([
    0, 0, 0, 8, 8, 0,
  ]);
});

test("escapes, comments, CDATA, prefixes and either kind of quotation mark are understood", async () => {
  const file = collada()
    .replace('id="g"', "note='a > b, id=\"x\"' id = 'Küche'")
    .replace("#g", "#K%C3%BCche")
    .replace('name="oak"', 'name="oak &amp; &#xE9;b&#232;ne"')
    .replace("4 4 0", "4 <!-- <p>9</p> --> 4 <![CDATA[0]]>")
    .replace(/<(\/?)mesh>/g, "<$1dae:mesh>");
  expect(areas(await roomOf(file))).toEqual({ "oak & ébène": 16 });
});

test("a node that its exporter marks as hidden is named", async () => {
  const nodes = `<node name="Roof">${PANEL}<extra><technique profile="FCOLLADA"><visibility>0</visibility></technique></extra></node>`;
  expect((await roomOf(collada({ nodes }))).warnings).toEqual([expect.stringContaining('read too: "Roof"')]);
});

test("a tag that is not closed is refused, with its line", async () => {
  expect(await refusal("a.dae", collada().replace("</mesh>", ""))).toMatch(/line 7: .*<\/geometry>.* out of place/);
});
