import * as z from "zod";
import { EFFECTS, type Effect, type EffectDescription, MAX_EFFECTS, type Setting } from "../render/effects/effect.ts";

function settingSchema({ help, min, max, isRequired, isWhole }: Setting): z.ZodType {
  const value = (isWhole ? z.int() : z.number()).min(min).max(max);
  return (isRequired ? value : value.optional()).describe(help);
}

const [first, ...others] = Object.entries<EffectDescription>(EFFECTS).map(([name, { help, settings }]) => {
  const shape = Object.fromEntries(Object.entries(settings).map(([key, setting]) => [key, settingSchema(setting)]));
  return z.strictObject({ effect: z.literal(name).describe(help), ...shape });
});

/** Made from `EFFECTS`, whose type already ties each effect's settings to `Effect`. */
const effect = z.discriminatedUnion("effect", [first, ...others]) as unknown as z.ZodType<Effect, Effect>;

export const effectChain = z.array(effect).max(MAX_EFFECTS);
