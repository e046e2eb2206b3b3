export type Yaml = string | number | boolean | Yaml[] | { [key: string]: Yaml };

/** A word that YAML does not take for a truth value or for nothing. */
const PLAIN_KEY = /^(?!(y|n|yes|no|on|off|true|false|null)$)[a-z][\w-]*$/i;

/** JSON's escapes are YAML's too. The rest are characters that YAML, or webMUSHRA's reader of it, takes for syntax. */
function quoted(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff]|(?<= )#/g, escaped);
}

function linesOf(value: Yaml): string[] {
  if (typeof value !== "object") return [typeof value === "string" ? quoted(value) : String(value)];
  const indented = (item: Yaml): string[] => linesOf(item).map((line) => `  ${line}`);
  if (Array.isArray(value)) {
    return value.flatMap((item) => {
      const [first, ...rest] = indented(item);
      return Array.isArray(item) ? ["-", first, ...rest] : [`-${first.slice(1)}`, ...rest];
    });
  }
  return Object.entries(value).flatMap(([name, item]) => {
    const key = PLAIN_KEY.test(name) ? name : quoted(name);
    return typeof item === "object" ? [`${key}:`, ...indented(item)] : [`${key}: ${linesOf(item)[0]}`];
  });
}

/** Block YAML, for lists and objects that are not empty. */
export function formatYaml(value: Yaml): string {
  return `${linesOf(value).join("\n")}\n`;
}
