import { statSync } from "node:fs";
import { join } from "node:path";
import { writeScene } from "../../support/scenes.ts";
import { measureCommand, type Row } from "../measure.ts";

export async function* run(): AsyncIterable<Row> {
  const render = (sofa: boolean) => {
    const { path, out } = writeScene({
      materials: { "*": { absorption: 0.003, scattering: 0.5 } },
      air: false,
      output: { layout: "ambisonic5", sampleRate: 192_000, sofa },
      tracing: { rays: 100, specularOrder: 1, maxSeconds: 30 },
    });
    return { out, megabytes: Math.round(measureCommand(["render", path, "--out", out, "--threads", "1"]).megabytes) };
  };
  const { out, megabytes } = render(true);
  yield {
    work: `memory of a render with a SOFA file of ${Math.round(statSync(join(out, "seat", "responses.sofa")).size / 2 ** 20)} MB`,
    ours: `${megabytes} MB`,
    baseline: `without it: ${render(false).megabytes} MB`,
  };
}
