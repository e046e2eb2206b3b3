/** A path as it must be typed in a command that we suggest. */
export function shellWord(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  if (process.platform === "win32") return /^[\p{L}\p{N}_.:/\\+-]+$/u.test(word) ? word : `"${word}"`;
  return /^[\p{L}\p{N}_.:/+@-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
