import { InputError } from "../../../base/input-error.ts";
import { quote } from "../../../base/wording.ts";
import { cutOff, damaged, decodePercents, type ReadContext } from "../reader.ts";
import type { GltfFile } from "./document.ts";

/** The bytes of every buffer: inside a .glb, in a data URI, or in a file beside the model. */
export async function loadBuffers({ gltf, embedded }: GltfFile, context: ReadContext): Promise<Uint8Array[]> {
  const buffers: Uint8Array[] = [];
  for (const { uri, byteLength } of gltf.buffers) {
    const bytes = uri === undefined ? (embedded ?? new Uint8Array()) : await loadUri(uri, context);
    // A buffer with no URI after the first is a placeholder that some extensions leave.
    const isPlaceholder = uri === undefined && buffers.length > 0;
    if (bytes.length < byteLength && !isPlaceholder) {
      throw cutOff(`buffer ${buffers.length} holds ${bytes.length} of its ${byteLength} bytes`);
    }
    buffers.push(isPlaceholder ? new Uint8Array() : bytes);
  }
  return buffers;
}

function loadUri(uri: string, { readCompanion }: ReadContext): Uint8Array | Promise<Uint8Array> {
  if (uri.startsWith("data:")) return decodeBase64(uri.slice(uri.indexOf(",") + 1));
  const name = decodePercents(uri);
  if (!readCompanion || /^([a-z][a-z\d+.-]*:|[/\\])|\p{Cc}/iu.test(name)) {
    throw new InputError(`its data is in ${quote(uri)}, which is not a file beside it. Export it as one .glb file.`);
  }
  return readCompanion(name);
}

function decodeBase64(text: string): Uint8Array {
  try {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = characters.charCodeAt(at);
    return bytes;
  } catch {
    throw damaged("a buffer is not valid base64");
  }
}
