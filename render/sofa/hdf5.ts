import { File, ready } from "h5wasm";

/** In the library's own memory. Nothing is awaited while it is in use, so one name serves. */
const PATH = "/file.sofa";

export async function readHdf5<Result>(bytes: Uint8Array, read: (file: File) => Result): Promise<Result> {
  const { FS } = await loadLibrary();
  FS.writeFile(PATH, bytes);
  try {
    return withFile("r", read);
  } finally {
    FS.unlink(PATH);
  }
}

export async function writeHdf5(write: (file: File) => void): Promise<Uint8Array> {
  const { FS } = await loadLibrary();
  const { now } = Date;
  try {
    // HDF5 stamps each object with the time, and h5wasm has no switch for that. The same data must give the same bytes.
    Date.now = () => 0;
    withFile("w", write);
    return FS.readFile(PATH) as Uint8Array;
  } finally {
    Date.now = now;
    FS.unlink(PATH);
  }
}

async function loadLibrary(): Promise<Awaited<typeof ready>> {
  const library = await ready;
  // Otherwise faults are printed, and the calls carry on.
  library.activate_throwing_error_handler();
  return library;
}

function withFile<Result>(mode: "r" | "w", work: (file: File) => Result): Result {
  const file = new File(PATH, mode, { track_order: true });
  try {
    return work(file);
  } finally {
    file.close();
  }
}
