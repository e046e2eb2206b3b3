// What is being looked at lives in the browser's entry for this visit: it outlasts a reload, and a new job has none.

import { type Choices, FIRST_CHOICES } from "./view.ts";

export function recallChoices(): Choices {
  return { ...FIRST_CHOICES, ...history.state };
}

export function keepChoices({ design, compared, source, seat, tab, lastResultTab }: Choices): void {
  const kept = { design, compared, source, seat, tab, lastResultTab };
  // Browsers limit how often it may be written.
  if (JSON.stringify(kept) !== JSON.stringify(history.state)) history.replaceState(kept, "");
}
