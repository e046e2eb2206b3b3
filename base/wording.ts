/** A user's text as a message shows it: in quotes, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** The first few of a user's names, quoted, and how many more there are. */
export function quoteSome(names: readonly string[], count = 12): string {
  const shown = names.slice(0, count).map(quote).join(", ");
  return names.length > count ? `${shown} and ${names.length - count} more` : shown;
}

/** "1,200". `toLocaleString` would do, but its first call takes 15 ms. */
export function withCommas(value: number): string {
  return String(value).replace(/(?<!\.\d*)\B(?=(\d{3})+(\.|$))/g, ",");
}

/** "1 face", "1,200 faces". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${withCommas(count)} ${count === 1 ? noun : plural}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Such as "a, b and c". */
export function listed(items: Iterable<string>): string {
  return new Intl.ListFormat("en-GB").format(items);
}
