// What we use of the libraries that come without types.

declare module "assimpjs" {
  interface FileList {
    AddFile(name: string, content: Uint8Array): void;
  }
  interface Assimp {
    FileList: new () => FileList;
    ConvertFileList(
      files: FileList,
      format: "glb2",
    ): { IsSuccess(): boolean; GetFile(at: number): { GetContent(): Uint8Array } };
  }
  export default function assimpjs(options: { print(): void; printErr(): void }): Promise<Assimp>;
}

declare module "draco3dgltf" {
  export interface Mesh {
    num_faces(): number;
    num_points(): number;
  }
  export interface Attribute {
    ptr: number;
    num_components(): number;
  }
  export interface Decoder {
    DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: Mesh): { ok(): boolean };
    GetAttributeByUniqueId(mesh: Mesh, id: number): Attribute;
    GetAttributeDataArrayForAllPoints(mesh: Mesh, of: Attribute, type: number, bytes: number, to: number): boolean;
    GetTrianglesUInt32Array(mesh: Mesh, bytes: number, to: number): boolean;
  }
  export interface DecoderModule {
    Decoder: new () => Decoder;
    Mesh: new () => Mesh;
    DT_FLOAT32: number;
    DT_INT32: number;
    HEAPU8: Uint8Array;
    _malloc(bytes: number): number;
    _free(address: number): void;
    destroy(object: Decoder | Mesh): void;
  }
  const draco: { createDecoderModule(options: { print(): void; printErr(): void }): Promise<DecoderModule> };
  export default draco;
}
