import { createHash } from "node:crypto";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MAX_MODEL_BYTES } from "../../../geometry/limits.ts";
import { loadModel } from "../../../pipeline/inputs/load-model.ts";
import { GLTF_BUFFER, gltf } from "../../geometry/model-files.ts";
import { scratchFolder } from "../../support/command.ts";

test("every file read is listed with its hash, and a missing one is named", async () => {
  const folder = scratchFolder();
  const [model, buffer] = [join(folder, "hall.gltf"), join(folder, "hall.bin")];
  writeFileSync(model, gltf({ buffers: [{ byteLength: 60, uri: "hall.bin" }] }));
  await expect(loadModel(model)).rejects.toThrow(/hall\.gltf: .*hall\.bin: there is no such file/);
  writeFileSync(buffer, GLTF_BUFFER);
  expect((await loadModel(model)).files).toEqual([
    { path: model, sha256: expect.any(String) },
    { path: buffer, sha256: createHash("sha256").update(GLTF_BUFFER).digest("hex") },
  ]);
});

test("a file past the size limit is refused without being read", async () => {
  const path = join(scratchFolder(), "vast.dxf");
  writeFileSync(path, "");
  truncateSync(path, MAX_MODEL_BYTES + 1);
  await expect(loadModel(path)).rejects.toThrow("file size limit of 1536 MB");
});
