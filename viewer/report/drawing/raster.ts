import type { Vector3 } from "../../../base/vector.ts";

/** What is nearest to the eye at each pixel. Points are (column, row, depth), and a negative depth is cut away. */
export class Raster {
  readonly width: number;
  readonly height: number;
  /** The triangle that is seen at each pixel, or −1. */
  readonly triangles: Int32Array;
  private readonly depths: Float32Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.triangles = new Int32Array(width * height).fill(-1);
    this.depths = new Float32Array(width * height).fill(Infinity);
  }

  paint(triangle: number, corners: readonly Vector3[]): void {
    const [top, middle, bottom] = corners.toSorted((a, b) => a[1] - b[1]);
    for (let row = Math.max(0, Math.round(top[1])); row < Math.min(this.height, Math.round(bottom[1])); row++) {
      const y = row + 0.5;
      const ends = [atRow(top, bottom, y), y <= middle[1] ? atRow(top, middle, y) : atRow(middle, bottom, y)];
      const [left, right] = ends.sort((a, b) => a.x - b.x);
      const slope = (right.depth - left.depth) / (right.x - left.x);
      const endColumn = Math.min(this.width, Math.round(right.x));
      for (let column = Math.max(0, Math.round(left.x)); column < endColumn; column++) {
        const [pixel, depth] = [row * this.width + column, left.depth + slope * (column + 0.5 - left.x)];
        if (!(depth >= 0 && depth < this.depths[pixel])) continue;
        this.depths[pixel] = depth;
        this.triangles[pixel] = triangle;
      }
    }
  }

  /** Whether any of the four pixels around a point shows nothing that is nearer than it by over `slack`. */
  shows([x, y, depth]: Vector3, slack: number): boolean {
    if (depth < 0) return false;
    const [column, row] = [Math.round(x), Math.round(y)];
    const isOpen = (across: number, down: number): boolean =>
      !(this.depths[(row + down) * this.width + column + across] < depth - slack);
    return isOpen(0, 0) || isOpen(-1, 0) || isOpen(0, -1) || isOpen(-1, -1);
  }

  /** For each group of triangles, the outline of the pixels that show it, as SVG path data. */
  outlines(groupOf: (triangle: number) => number): Map<number, string> {
    const { width, height } = this;
    const groups = this.triangles.map((triangle) => (triangle < 0 ? -1 : groupOf(triangle)));
    const groupAt = (column: number, row: number): number =>
      column < 0 || row < 0 || column >= width || row >= height ? -1 : groups[row * width + column];
    const paths = new Map<number, string>();
    const hasTopTraced = new Uint8Array(groups.length);
    for (let pixel = 0; pixel < groups.length; pixel++) {
      const [group, column, row] = [groups[pixel], pixel % width, Math.floor(pixel / width)];
      if (group < 0 || hasTopTraced[pixel] || groupAt(column, row - 1) === group) continue;
      const loop = traceLoop(
        [column, row],
        (x, y) => groupAt(x, y) === group,
        (x, y) => {
          hasTopTraced[y * width + x] = 1;
        },
      );
      paths.set(group, (paths.get(group) ?? "") + loop);
    }
    return paths;
  }
}

function atRow(from: Vector3, to: Vector3, y: number): { x: number; depth: number } {
  const share = (y - from[1]) / (to[1] - from[1]);
  return { x: from[0] + share * (to[0] - from[0]), depth: from[2] + share * (to[2] - from[2]) };
}

/** Walks round a region from the top left corner of one of its pixels, keeping the region to the right. */
function traceLoop(
  [startX, startY]: [number, number],
  isInside: (column: number, row: number) => boolean,
  passOverTopOf: (column: number, row: number) => void,
): string {
  let [x, y, dx, dy, run] = [startX, startY, 1, 0, 0];
  let path = `M${x} ${y}`;
  do {
    if (dx === 1) passOverTopOf(x, y);
    [x, y, run] = [x + dx, y + dy, run + 1];
    const isInsideAhead = (side: number): boolean =>
      isInside(x + (dx - side * dy - 1) / 2, y + (dy + side * dx - 1) / 2);
    const turn = !isInsideAhead(1) ? 1 : isInsideAhead(-1) ? -1 : 0;
    if (turn === 0) continue;
    path += dx === 0 ? `v${run * dy}` : `h${run * dx}`;
    [dx, dy, run] = [-turn * dy, turn * dx, 0];
  } while (x !== startX || y !== startY || dx !== 1);
  return `${path}z`;
}
