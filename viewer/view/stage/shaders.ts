import { ShaderMaterial, type ShaderMaterialParameters } from "three";
import { dot, type Vector3 } from "../../../base/vector.ts";
import type { Cut } from "./cut.ts";

/** `beyond` is how far a point lies past the top, the side and the sill of the cut. */
const VERTEX_HEAD = /* glsl */ `
  uniform vec3 cutSide;
  uniform vec3 cutLimits;
  varying vec3 beyond;
  varying vec4 paint;
  void place() {
    beyond = vec3(position.z, dot(cutSide, position), position.z) - cutLimits;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }
`;

/** What is cut gets a dark rim, as in a drawn section. */
const FRAGMENT = /* glsl */ `
  varying vec3 beyond;
  varying vec4 paint;
  void main() {
    float past = max(beyond.x, min(beyond.y, beyond.z));
    float pixelsInside = -past / max(fwidth(past), 1e-9);
    if (past > 0.0) discard;
    float rim = 1.0 - smoothstep(1.2, 2.2, pixelsInside);
    gl_FragColor = vec4(mix(paint.rgb, vec3(0.12, 0.16, 0.19), 0.6 * rim), paint.a * min(1.0, pixelsInside));
  }
`;

/** Flat light that is fixed to the room. What faces up keeps its exact colour, and so matches the legend. */
const FACES: ShaderMaterialParameters = {
  // Faces stand back a little, so that their edges draw over them.
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
  alphaToCoverage: true,
  vertexShader: /* glsl */ `${VERTEX_HEAD}
    attribute vec3 colour;
    void main() {
      float wall = 0.92 + 0.05 * (abs(normal.y) - abs(normal.x));
      paint = vec4(colour * mix(wall, normal.z > 0.0 ? 1.0 : 0.8, normal.z * normal.z), 1.0);
      place();
    }
  `,
  fragmentShader: FRAGMENT,
};

/** An edge is drawn where a face beside it is seen. */
const EDGES: ShaderMaterialParameters = {
  transparent: true,
  depthWrite: false,
  vertexShader: /* glsl */ `${VERTEX_HEAD}
    attribute vec3 otherNormal;
    void main() {
      bool isSeen = max((normalMatrix * normal).z, (normalMatrix * otherNormal).z) > -0.001;
      paint = vec4(0.12, 0.16, 0.19, isSeen ? 0.38 : 0.0);
      place();
    }
  `,
  fragmentShader: FRAGMENT,
};

/** How one pane draws faces and edges, both under the same cut. */
export class Materials {
  private readonly uniforms = { cutSide: { value: [0, 0, 0] }, cutLimits: { value: [0, 0, 0] } };
  readonly faces = new ShaderMaterial({ ...FACES, uniforms: this.uniforms });
  readonly edges = new ShaderMaterial({ ...EDGES, uniforms: this.uniforms });

  /** `origin` is the point of the room from which the model's own positions count. */
  setCut({ topMetres, sideNormal, sideOffsetMetres, sillMetres }: Cut, origin: Vector3): void {
    this.uniforms.cutSide.value = [...sideNormal];
    this.uniforms.cutLimits.value = [
      topMetres - origin[2],
      sideOffsetMetres - dot(sideNormal, origin),
      sillMetres - origin[2],
    ];
  }
}
