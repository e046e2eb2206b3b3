// A scene's keys and values, as they are said to someone who has never seen a scene file.

/** Each is a phrase that can stand in a sentence. Other keys are split into their words. */
const SETTINGS = new Map(
  Object.entries({
    "model.file": "model",
    "model.units": "model's unit",
    "model.up": "model's upward axis",
    "model.ignore": "list of surfaces to leave out",
    "model.space": "choice of room",
    "model.open": "open-air setting",
    "air.temperature": "air temperature (°C)",
    "air.humidity": "humidity (%)",
    "air.pressure": "air pressure (kPa)",
    "tracing.rays": "number of rays",
    "tracing.specularOrder": "order of exact reflections",
    "tracing.maxSeconds": "longest response (s)",
    "tracing.diffraction": "bending round edges",
    "tracing.seed": "random seed",
    "output.hrtf": "head",
    "output.layout": "playback layout",
    waves: "wave solver",
    sources: "source",
    receivers: "receiver",
    panels: "panel",
    systems: "system",
    deskLines: "line of desks",
    materials: "material of",
    "*": "other surfaces",
    audio: "recording",
    position: "position (m)",
    delay: "delay (s)",
  }),
);

const UNITS = new Map(Object.entries({ Db: "dB", Metres: "m", Seconds: "s", Hz: "Hz", Watts: "W", Degrees: "°" }));

/** Such as "background noise (dB)" for backgroundNoiseDb. */
export function keyInWords(key: string): string {
  const known = SETTINGS.get(key);
  if (known) return known;
  const words = key.split(/\.|(?<=[a-z])(?=[A-Z])/);
  const unit = words.length > 1 ? UNITS.get(words[words.length - 1]) : undefined;
  const said = (unit ? words.slice(0, -1) : words).join(" ").toLowerCase();
  return unit ? `${said} (${unit})` : said;
}

/** Under these, the next step is a name that the user gave, and stays as it is. */
const NAMING = ["materials", "library", "objects", "sources", "receivers", "panels", "systems", "deskLines"];

/** Such as "source talker: level (dB)". */
export function pathInWords(steps: readonly string[]): string {
  const [first, name, ...rest] = steps;
  if (name === undefined) return keyInWords(first);
  if (!NAMING.includes(first)) return SETTINGS.get(steps.join(".")) ?? steps.map(keyInWords).join(": ");
  const which = name === "*" ? keyInWords(name) : name;
  return [`${keyInWords(first)} ${which}`, ...rest.map(keyInWords)].join(": ");
}

/** A sweep's key, such as sources[0].position or materials['wall.2'].absorption. Lists are counted from 1. */
export function sweptKeyInWords(key: string): string {
  const steps = [...key.matchAll(/\[(\d+)\]|\[['"](.*?)['"]\]|([^.[]+)/g)];
  return pathInWords(steps.map(([, index, quoted, plain]) => (index ? String(Number(index) + 1) : (quoted ?? plain))));
}

export function valueInWords(value: unknown): string {
  if (value === null || value === undefined) return "none";
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "number") return String(Number(value.toPrecision(4))).replace(/^-/, "−");
  if (typeof value !== "object") return String(value);
  const nested = (item: unknown): string =>
    item && typeof item === "object" ? `(${valueInWords(item)})` : valueInWords(item);
  const parts = Array.isArray(value)
    ? value.map(nested)
    : Object.entries(value).map(
        ([key, item]) => `${/^\d+$/.test(key) ? `${key} Hz` : keyInWords(key)} ${nested(item)}`,
      );
  return parts.join(", ") || "none";
}

/** A sweep stores a list or a table as its JSON text. */
export function sweptValueInWords(value: unknown): string {
  try {
    return valueInWords(typeof value === "string" && /^[[{]/.test(value) ? JSON.parse(value) : value);
  } catch {
    return valueInWords(value);
  }
}
