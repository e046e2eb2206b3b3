/** The last part of a path, with either kind of slash. */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** In lower case and without its dot, or "" if there is none. */
export function extensionOf(path: string): string {
  return /.\.([^.]+)$/.exec(fileNameOf(path))?.[1].toLowerCase() ?? "";
}
