import { InputError } from "../../base/input-error.ts";
import { EFFECTS, type Effect, type EffectDescription, type EffectName, MAX_EFFECTS, type Setting } from "./effect.ts";

/** Checks a chain of effects that a user wrote. `place` begins any message, such as `hall.json: sources[0].effects`. */
export function checkEffects(chain: unknown, place: string): Effect[] {
  if (!Array.isArray(chain)) {
    throw new InputError(`${place}: give a list of effects, such as [{ "effect": "pitch", "ratio": 1.5 }].`);
  }
  if (chain.length > MAX_EFFECTS) {
    throw new InputError(`${place}: it has ${chain.length} effects, over the limit of ${MAX_EFFECTS}. Remove some.`);
  }
  return chain.map((effect, index) => checkEffect(effect, `${place}[${index}]`));
}

function checkEffect(value: unknown, place: string): Effect {
  const { effect: name, ...given }: Record<string, unknown> = typeof value === "object" ? { ...value } : {};
  if (typeof name !== "string" || !Object.hasOwn(EFFECTS, name)) {
    const cause = name === undefined ? 'it has no "effect"' : `there is no effect ${JSON.stringify(name)}`;
    throw new InputError(`${place}: ${cause}. Set "effect" to one of ${Object.keys(EFFECTS).join(", ")}.`);
  }
  const { settings }: EffectDescription = EFFECTS[name as EffectName];
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(settings, key));
  if (unknown !== undefined) {
    const known = Object.keys(settings).join(", ") || "none";
    throw new InputError(`${place}: ${name} has no setting ${JSON.stringify(unknown)}. It takes ${known}.`);
  }
  for (const [key, setting] of Object.entries(settings)) {
    if (isAllowed(given[key], setting)) continue;
    const found = given[key] === undefined ? "missing" : JSON.stringify(given[key]);
    const wanted = `${setting.isWhole ? "a whole" : "a"} number from ${setting.min} to ${setting.max}`;
    throw new InputError(`${place}: the ${key} of ${name} is ${found}. Give ${wanted}.`);
  }
  return value as Effect;
}

function isAllowed(value: unknown, { min, max, isRequired, isWhole }: Setting): boolean {
  if (value === undefined) return !isRequired;
  return typeof value === "number" && value >= min && value <= max && (!isWhole || Number.isInteger(value));
}
