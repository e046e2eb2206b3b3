import draco3d from "draco3dgltf";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { GLTF_BUFFER, gltf } from "./model-files.ts";

export const dataBuffer = (bytes: Uint8Array) => ({
  byteLength: bytes.length,
  uri: `data:;base64,${Buffer.from(bytes).toString("base64")}`,
});

/** The floor of `gltf()`, compressed. `change` is applied to the compressed bytes. */
export async function meshoptGltf(change = (bytes: Uint8Array) => bytes, count = 4) {
  await MeshoptEncoder.ready;
  const streams = [
    { data: GLTF_BUFFER.subarray(0, 48), count: 4, byteStride: 12, mode: "ATTRIBUTES" },
    { data: GLTF_BUFFER.subarray(48), count: 6, byteStride: 2, mode: "TRIANGLES" },
  ];
  const packed = streams.map((one) =>
    change(MeshoptEncoder.encodeGltfBuffer(Uint8Array.from(one.data), one.count, one.byteStride, one.mode)),
  );
  streams[0].count = count;
  return gltf({
    extensionsRequired: ["EXT_meshopt_compression"],
    buffers: [...packed.map(dataBuffer), { byteLength: 60 }],
    bufferViews: streams.map(({ data, ...layout }, buffer) => ({
      buffer: 2,
      byteLength: data.length,
      extensions: { EXT_meshopt_compression: { ...layout, buffer, byteLength: packed[buffer].length } },
    })),
  });
}

export async function dracoGltf(change = (bytes: Uint8Array) => bytes) {
  const draco = await draco3d.createEncoderModule({});
  const [mesh, builder, output] = [new draco.Mesh(), new draco.MeshBuilder(), new draco.DracoInt8Array()];
  builder.AddFacesToMesh(mesh, 2, Uint32Array.of(0, 1, 2, 0, 2, 3));
  const POSITION = builder.AddFloatAttribute(
    mesh,
    draco.POSITION,
    4,
    3,
    Float32Array.of(0, 0, 0, 2, 0, 0, 2, 0, -3, 0, 0, -3),
  );
  const length = new draco.ExpertEncoder(mesh).EncodeToDracoBuffer(true, output);
  const packed = change(Uint8Array.from({ length }, (_, at) => output.GetValue(at)));
  const extensions = { KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION } } };
  return gltf({
    extensionsRequired: ["KHR_draco_mesh_compression"],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, material: 0, extensions }] }],
    accessors: [
      { componentType: 5126, count: 4, type: "VEC3" },
      { componentType: 5123, count: 6, type: "SCALAR" },
    ],
    bufferViews: [{ buffer: 0, byteLength: packed.length }],
    buffers: [dataBuffer(packed)],
  });
}
