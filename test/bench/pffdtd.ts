// The input files of pffdtd's C engine (github.com/bsxfun/pffdtd), made from one of our grids.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import h5wasm from "h5wasm/node";
import type { Setup } from "../../waves/engine/lay-out.ts";
import { CUT_LINKS } from "../../waves/grid/lattice.ts";
import { COURANT_SQUARED } from "../../waves/scheme.ts";
import { scratchFolder } from "../support/command.ts";

type Datasets = Record<string, [dtype: "<d" | "<q" | "<b", values: number | number[], columnCount?: number]>;

function write(path: string, datasets: Datasets) {
  const file = new h5wasm.File(path, "w");
  for (const [name, [dtype, values, columnCount]] of Object.entries(datasets)) {
    const list = [values].flat();
    const data =
      dtype === "<q"
        ? BigInt64Array.from(list, BigInt)
        : dtype === "<d"
          ? Float64Array.from(list)
          : Int8Array.from(list);
    const shape = columnCount ? [list.length / columnCount, columnCount] : Array.isArray(values) ? [list.length] : [];
    file.create_dataset({ name, data, shape, dtype });
  }
  file.close();
}

/** Its z runs fastest, so it is given our room with x and z exchanged, and then the nodes have the same numbers. */
function voxels({ grid: { lattice, states, boundary, cells } }: Setup): Datasets {
  const nodes = [...states.keys()].filter((node) => states[node] & CUT_LINKS);
  const cellOf = new Map([...boundary.nodes].map((node, cell) => [node, cell]));
  const sidesOf = (node: number) => {
    const cell = cellOf.get(node);
    return cell === undefined ? [] : [0, 1, 2, 3, 4, 5].map((direction) => 6 * cell + direction);
  };
  return {
    Nx: ["<q", lattice.size[2]],
    Ny: ["<q", lattice.size[1]],
    Nz: ["<q", lattice.size[0]],
    Nb: ["<q", nodes.length],
    bn_ixyz: ["<q", nodes],
    adj_bn: [
      "<b",
      nodes.flatMap((node) => [5, 4, 3, 2, 1, 0].map((direction) => 1 - ((states[node] >> direction) & 1))),
      6,
    ],
    // The far side of a wall is rigid, as its own voxeliser has it.
    mat_bn: [
      "<b",
      nodes.map((node) =>
        (states[node] & CUT_LINKS) === CUT_LINKS
          ? -1
          : Math.max(-1, ...sidesOf(node).map((side) => boundary.surfaces[side])),
      ),
    ],
    saf_bn: ["<d", nodes.map((node) => sidesOf(node).reduce((area, side) => area + cells.wallAreas[side], 0))],
  };
}

function materials({ walls }: Setup): Datasets {
  const branches = walls.map(({ conductance, branches }) => [
    ...(conductance > 0 ? [[0, 1 / conductance, 0]] : []),
    ...branches.map((branch) => [branch.massSeconds, branch.resistance, branch.stiffnessPerSecond]),
  ]);
  const tables = branches.map((rows, index) => [`mat_${String(index).padStart(2, "0")}_DEF`, ["<d", rows.flat(), 3]]);
  return { Nmat: ["<b", walls.length], Mb: ["<b", branches.map((rows) => rows.length)], ...Object.fromEntries(tables) };
}

/** Writes the files, and gives a function that runs the engine on one thread and gives the seconds that it reports. */
export async function preparePffdtd(program: string, setup: Setup, stepCount: number) {
  await h5wasm.ready;
  const folder = scratchFolder();
  const [{ node }] = setup.source;
  write(join(folder, "sim_consts.h5"), {
    l: ["<d", Math.sqrt(COURANT_SQUARED)],
    l2: ["<d", COURANT_SQUARED],
    Ts: ["<d", 1 / setup.stepRateHz],
    fcc_flag: ["<b", 0],
  });
  write(join(folder, "vox_out.h5"), voxels(setup));
  write(join(folder, "sim_mats.h5"), materials(setup));
  write(join(folder, "comms_out.h5"), {
    Nt: ["<q", stepCount],
    Ns: ["<q", 1],
    Nr: ["<q", 1],
    diff: ["<b", 1],
    in_ixyz: ["<q", [node]],
    out_ixyz: ["<q", [node]],
    out_reorder: ["<q", [0]],
    in_sigs: ["<d", Array.from({ length: stepCount }, (_, step) => setup.pulse[4 * step] ?? 0), stepCount],
  });
  const options = { cwd: folder, env: { ...process.env, OMP_NUM_THREADS: "1" }, maxBuffer: 2 ** 28 };
  return () => {
    const printed = execFileSync(program, options).toString();
    // Its two loops alone, without its reading and writing.
    const loops = [...printed.matchAll(/(?:Air update|Boundary loop): ([\d.]+)s/g)];
    return Number(loops[0][1]) + Number(loops[1][1]);
  };
}
