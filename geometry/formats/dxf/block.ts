import { INHERITED, Part, type Placement } from "../../mesh/assembly.ts";
import type { Soup } from "../../mesh/soup.ts";
import { IDENTITY, type Transform } from "../../mesh/transform.ts";
import { Omissions } from "./omissions.ts";

/** A block definition, or model space. */
export class Block extends Part {
  /** Moves the base point to the origin. Undefined until the block's definition has been met. */
  fromBase: Transform | undefined;
  readonly omissions = new Omissions();
  /** The SOLIDs and TRACEs with no thickness, which a 2D plan has too. */
  private fills: Placement | undefined;
  private fillCount = 0;

  soupForFill(): Soup {
    if (!this.fills) {
      this.fills = { part: new Part(), surface: INHERITED, copies: 1, transformOf: () => IDENTITY };
      this.placements.push(this.fills);
    }
    this.fillCount++;
    return this.fills.part.soup;
  }

  skipFills(): void {
    if (!this.fills) return;
    this.fills.copies = 0;
    this.omissions.skipped.add("flat SOLID", this.fillCount);
  }
}
