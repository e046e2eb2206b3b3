import * as acad from "@node-projects/acad-ts";

/** Group codes and values, alternating. */
export type GroupList = (string | number)[];

const DEGREES_PER_RADIAN = 180 / Math.PI;

/** The records of a drawing that bear on shape, as the DXF reader expects them. `solids` are further entities, by type alone. */
export function* recordsOf(document: acad.CadDocument, solids: string[]): Generator<GroupList> {
  // This version says that text is UTF-8.
  yield [0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1032", 9, "$INSUNITS", 70, document.header?.insUnits ?? 0];
  for (const layer of document.layers ?? []) {
    yield [0, "LAYER", 2, layer.name, 70, layer.layerFlags, 62, layer.isOn ? 1 : -1];
  }
  for (const block of document.blockRecords ?? []) {
    if (/^\*(model|paper)_space/i.test(block.name)) continue;
    yield [0, "BLOCK", 2, block.name, 70, block.blockFlags, ...point(10, block.blockEntity.basePoint)];
    for (const entity of block.entities) yield* entityRecords(entity);
    yield [0, "ENDBLK"];
  }
  yield [0, "ENDSEC", 0, "SECTION", 2, "ENTITIES"];
  for (const entity of document.modelSpace?.entities ?? []) yield* entityRecords(entity);
  for (const type of solids) yield [0, type];
  yield [0, "ENDSEC", 0, "EOF"];
}

function* entityRecords(entity: acad.Entity): Generator<GroupList> {
  yield [0, entity.objectName, 8, entity.layer.name, 60, Number(entity.isInvisible), ...shapeOf(entity)];
  if (entity instanceof acad.Insert && entity.xDictionary?.getEntry("ACAD_FILTER")) yield [0, "SPATIAL_FILTER"];
  if (!(entity instanceof acad.Polyline)) return;
  for (const vertex of entity.vertices) {
    if (!(vertex instanceof acad.Vertex)) continue;
    const { flags, location, startWidth, endWidth, bulge } = vertex;
    const widths = startWidth || endWidth ? [40, startWidth, 41, endWidth] : [];
    yield [
      0,
      "VERTEX",
      70,
      entity instanceof acad.PolyfaceMesh ? 192 : flags,
      ...point(10, location),
      ...widths,
      42,
      bulge,
    ];
  }
  for (const { layer, index1, index2, index3, index4 } of entity instanceof acad.PolyfaceMesh ? entity.faces : []) {
    yield [0, "VERTEX", 8, layer.name, 70, 128, 71, index1, 72, index2, 73, index3, 74, index4];
  }
}

function shapeOf(entity: acad.Entity): GroupList {
  if (entity instanceof acad.Face3D) return corners(entity);
  if (entity instanceof acad.Solid) return [...corners(entity), ...extrusion(entity)];
  if (entity instanceof acad.Line)
    return [...point(10, entity.startPoint), ...point(11, entity.endPoint), ...extrusion(entity)];
  if (entity instanceof acad.Circle) return circleShape(entity);
  if (entity instanceof acad.LwPolyline) return lightPolylineShape(entity);
  if (entity instanceof acad.Polyline) return polylineShape(entity);
  if (entity instanceof acad.Mesh) return meshShape(entity);
  return entity instanceof acad.Insert && entity.objectName === "INSERT" ? insertShape(entity) : [];
}

function point(code: number, { x, y, z }: acad.XYZ): GroupList {
  return [code, x, code + 10, y, code + 20, z];
}

function corners({ firstCorner, secondCorner, thirdCorner, fourthCorner }: acad.Face3D | acad.Solid): GroupList {
  return [firstCorner, secondCorner, thirdCorner, fourthCorner].flatMap((corner, at) => point(10 + at, corner));
}

function extrusion({ thickness, normal }: { thickness: number; normal: acad.XYZ }): GroupList {
  return [39, thickness, ...point(210, normal)];
}

function circleShape(circle: acad.Circle): GroupList {
  const [start, end] = circle instanceof acad.Arc ? [circle.startAngle, circle.endAngle] : [0, 0];
  const angles = [50, start * DEGREES_PER_RADIAN, 51, end * DEGREES_PER_RADIAN];
  return [...point(10, circle.center), 40, circle.radius, ...angles, ...extrusion(circle)];
}

function lightPolylineShape(line: acad.LwPolyline): GroupList {
  const vertices = line.vertices.flatMap(({ location, startWidth, endWidth, bulge }) => [
    ...[10, location.x, 20, location.y],
    ...[40, startWidth, 41, endWidth, 42, bulge],
  ]);
  return [70, Number(line.isClosed), 38, line.elevation, 43, line.constantWidth, ...extrusion(line), ...vertices];
}

function polylineShape(line: acad.Polyline): GroupList {
  if (line instanceof acad.PolygonMesh) {
    const { flags, mVertexCount, nVertexCount, mSmoothSurfaceDensity, nSmoothSurfaceDensity } = line;
    return [70, flags, 71, mVertexCount, 72, nVertexCount, 73, mSmoothSurfaceDensity, 74, nSmoothSurfaceDensity];
  }
  return [70, line.flags, 30, line.elevation, 40, line.startWidth, 41, line.endWidth, ...extrusion(line)];
}

function meshShape({ subdivisionLevel, vertices, faces }: acad.Mesh): GroupList {
  const faceList = faces.flatMap((face) => [face.length, ...face]);
  return [
    ...[91, subdivisionLevel, ...vertices.flatMap((vertex) => point(10, vertex))],
    ...[93, faceList.length, ...faceList.flatMap((value) => [90, value])],
  ];
}

function insertShape(insert: acad.Insert): GroupList {
  return [
    ...[2, insert.block?.name ?? "", ...point(10, insert.insertPoint), ...point(210, insert.normal)],
    ...[41, insert.xScale, 42, insert.yScale, 43, insert.zScale, 50, insert.rotation * DEGREES_PER_RADIAN],
    ...[70, insert.columnCount, 71, insert.rowCount, 44, insert.columnSpacing, 45, insert.rowSpacing],
  ];
}
