import { File, ready } from "h5wasm";

/** In the library's own memory. Nothing is awaited while it is in use, so one name serves. */
const PATH = "/file.sofa";

export async function readHdf5<Result>(bytes: Uint8Array, read: (file: File) => Result): Promise<Result> {
  const library = await ready;
  // Otherwise faults are printed, and the calls carry on.
  library.activate_throwing_error_handler();
  library.FS.writeFile(PATH, bytes);
  let file: File | undefined;
  try {
    file = new File(PATH, "r", { track_order: true });
    return read(file);
  } finally {
    file?.close();
    library.FS.unlink(PATH);
  }
}
