import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatOwnMaterial } from "../../../cli/printing/materials.ts";
import { namesOwnMaterials, readMaterials } from "../../../workflows/design/read-materials.ts";
import { scratchFolder } from "../../support/command.ts";

const layers = [{ kind: "porous", thicknessMetres: 0.05, flowResistivity: 20_000 }];

test("layers, an entry, a scene's materials and a scene all give the build-up", async () => {
  const path = join(scratchFolder(), "scene.json");
  const materials = { ceiling: { layers } };
  const sources = [{ name: "s", position: [0, 0, 0] }];
  writeFileSync(path, JSON.stringify({ model: "absent.obj", materials, sources, receivers: sources }));
  for (const given of [
    ...[layers, { layers }, materials, { library: { wool: { layers } }, materials: { ceiling: "wool" } }].map((data) =>
      JSON.stringify(data),
    ),
    path,
  ]) {
    expect(namesOwnMaterials(given)).toBe(true);
    const text = formatOwnMaterial((await readMaterials(given)).materials[0]);
    expect(text).toMatch(/normal incidence +\S+ +0\.085 +\S+ +0\.621/);
    expect(text).toMatch(/αw 0\.70\(H\), class C; NRC 0\.70/);
  }
  expect(namesOwnMaterials("heavy curtain")).toBe(false);
  await expect(readMaterials("{}")).rejects.toThrow(/no material/);
});

test("a project's own library is listed, used or not", async () => {
  const { materials, library } = await readMaterials(JSON.stringify({ library: { tile: { absorption: 0.6 } } }));
  expect([materials, library.map(({ name }) => name)]).toEqual([[], ["tile"]]);
});
