import { KERNEL_BASE64 } from "./binary.generated.ts";

interface Readout {
  readonly value: number;
}

/** What `kernel/index.ts` exports. Its functions are described there. */
interface Kernel {
  memory: WebAssembly.Memory;
  HEAP_START: Readout;
  LAUNCHES: Readout;
  RANDOM_STATE: Readout;
  SPARE_WAVE: Readout;
  nodeCount: Readout;
  leafCount: Readout;
  pointCount: Readout;
  pointsEnd: Readout;
  segmentCount: Readout;
  segmentMetres: Readout;
  setMesh(vertices: number, faces: number, planes: number, marginMetres: number): void;
  buildTree(faceCount: number, boxes: number, nodes: number, leaves: number): void;
  setTree(nodes: number, leaves: number, byteCount: number): void;
  setBackOff(metres: number): void;
  intersect(wave: number, count: number, anyHit: boolean): void;
  setMaterials(materials: number): void;
  setAngleTables(tables: number): void;
  setImportances(importances: number, stepMetres: number, limitMetres: number, scatteredShare: number): void;
  setSplitting(splitImportance: number): void;
  setDecayTally(totals: number, stepCount: number, stepMetres: number): void;
  setReceivers(receivers: number, count: number): void;
  setSphere(leastMetres: number, greatestMetres: number, growth: number): void;
  setListening(quads: number, rainSquareMetres: number, nearMetres: number): void;
  setTiles(metres: number): void;
  setGatherPoints(points: number): void;
  fileGatherPoints(buckets: number, bucketCount: number, gatherSquareMetres: number): void;
  setExamined(enumeratedOrder: number, specularOrder: number, slots: number, slotCount: number): void;
  setTallies(tallies: number, binCount: number, binMetres: number, frameOfBin: number, frameCount: number): void;
  setGroups(groupOfSurface: number, groupCount: number): void;
  setHitTallies(
    tallies: number,
    rowCount: number,
    binRecords: number,
    firstLateralBin: number,
    earlyBinCount: number,
  ): void;
  launch(liveCount: number, count: number, x: number, y: number, z: number): void;
  bounce(liveCount: number): number;
  bounceFromReceiver(liveCount: number, receiver: number, rayCount: number): number;
  traceShadowRays(): void;
  extendHash(hash: number, value: number): number;
}

const PAGE_BYTES = 65536;

/** The kernel with its memory, which is handed out from the bottom up. Views of it last only until the next request. */
export class Engine {
  readonly kernel: Kernel;
  /** The first free address. Lowering it frees all that was reserved since. */
  top: number;

  constructor() {
    const binary = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    this.kernel = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Kernel;
    this.top = this.kernel.HEAP_START.value;
  }

  get buffer(): ArrayBuffer {
    return this.kernel.memory.buffer;
  }

  /** The address of `byteCount` bytes, which may hold anything. */
  reserve(byteCount: number): number {
    const address = 64 * Math.ceil(this.top / 64);
    this.top = address + byteCount;
    const missingBytes = this.top - this.buffer.byteLength;
    if (missingBytes > 0) this.kernel.memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    return address;
  }

  reserveZeros(floatCount: number): number {
    const address = this.reserve(4 * floatCount);
    this.floats(address, floatCount).fill(0);
    return address;
  }

  copyIn(data: ArrayBufferView): number {
    const address = this.reserve(data.byteLength);
    new Uint8Array(this.buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    return address;
  }

  floats(address: number, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.buffer, address, count);
  }
}
