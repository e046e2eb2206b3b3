import { editScene } from "../../../../scene/edit-scene.ts";
import { differencesBetween } from "../../../../scene/scene-differences.ts";
import type { SceneInput } from "../../../../scene/schema.ts";
import { afterRedo, afterStep, afterUndo, type History, replay } from "./history.ts";

/** The file, the edits, and the scene that comes of them. */
export interface Standing {
  written: SceneInput;
  history: History;
  scene: SceneInput;
}

export function standingOf(written: SceneInput, history: History): Standing {
  return { written, ...replay(written, history) };
}

/** With one more edit, which leads to `next`. */
export function stepped({ written, history, scene }: Standing, label: string, next: SceneInput): Standing {
  return { written, scene: next, history: afterStep(history, { label, differences: differencesBetween(scene, next) }) };
}

function withoutSetAside(now: Standing): Standing {
  return { ...now, history: { ...now.history, setAside: [] } };
}

/** The commands that need nothing but the history. */
export const HISTORY_COMMANDS = {
  undo: ({ written, history }: Standing): Standing => standingOf(written, afterUndo(history)),
  redo: ({ written, history }: Standing): Standing => standingOf(written, afterRedo(history)),
  forget: withoutSetAside,
  reapply(now: Standing): Standing {
    const changes = now.history.setAside.flatMap((step) => step.differences.map(({ at, to }) => ({ at, value: to })));
    return stepped(withoutSetAside(now), "Apply edits again", editScene(now.scene, changes));
  },
  discard(now: Standing): Standing {
    const discarded = stepped(now, "Discard all edits", now.written);
    return { ...discarded, history: { ...discarded.history, unsaved: [] } };
  },
};
