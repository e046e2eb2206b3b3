import * as z from "zod";
import { BUILT_IN_NAMES } from "../render/layouts/built-in.ts";
import { listMaterials } from "./materials/library.ts";
import { PATTERN_NAMES } from "./scene-files.ts";
import { layoutName, libraryName, patternOrPath, sceneSchema } from "./schema.ts";

/** The JSON Schema of a scene, for editors. They offer a string's `examples` as completions. */
export function sceneJsonSchema(): object {
  const examples = new Map<z.core.$ZodType, readonly string[]>([
    [libraryName, listMaterials().map(({ name }) => name)],
    [layoutName, BUILT_IN_NAMES],
    [patternOrPath, PATTERN_NAMES],
  ]);
  const schema = z.toJSONSchema(sceneSchema, {
    io: "input",
    target: "draft-7",
    override({ zodSchema, jsonSchema }) {
      const names = examples.get(zodSchema);
      if (names) jsonSchema.examples = [...names];
    },
  });
  return { title: "auralize scene", ...schema };
}
