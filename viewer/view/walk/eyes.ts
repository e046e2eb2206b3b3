import {
  Group,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Scene,
  ShaderMaterial,
  SphereGeometry,
  WebGLRenderer,
} from "three";
import { add } from "../../../base/vector.ts";
import type { Place } from "../../../render/moving/pose.ts";
import { SOURCE_COLOUR } from "../../shared/colours.ts";
import { element } from "../../shared/dom.ts";
import { surfacePaint } from "../paint.ts";
import { RoomModel } from "../stage/room-model.ts";
import { Materials } from "../stage/shaders.ts";
import { inOrder, type View } from "../view.ts";

const FIELD_OF_VIEW_DEGREES = 65;
const SLOW_FRAME_MILLISECONDS = 45;
const LEAST_SHARPNESS = 0.4;
const SOURCE_SHAPE = new SphereGeometry(0.15, 16, 12);
const SOURCE_MATERIAL = new MeshBasicMaterial({ color: SOURCE_COLOUR });

/** Nothing is cut away. A line every metre, and a haze, show one's pace along a bare wall. */
class InsideMaterials extends Materials {
  override readonly faces = new ShaderMaterial({
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 1,
    vertexShader: /* glsl */ `
      attribute vec3 colour;
      varying vec3 paint, place, across, fromEye;
      void main() {
        float wall = 0.88 + 0.06 * (abs(normal.y) - abs(normal.x));
        paint = colour * mix(wall, normal.z > 0.0 ? 1.0 : 0.76, normal.z * normal.z);
        place = position;
        across = step(abs(normal), vec3(0.7));
        fromEye = (modelViewMatrix * vec4(position, 1.0)).xyz;
        gl_Position = projectionMatrix * vec4(fromEye, 1.0);
      }
    `,
    fragmentShader: /* glsl */ `
      varying vec3 paint, place, across, fromEye;
      void main() {
        vec3 pixels = abs(fract(place + 0.5) - 0.5) / max(fwidth(place), 1e-6);
        vec3 lines = across * (1.0 - min(pixels, 1.0));
        float metres = length(fromEye);
        float grid = 0.14 * max(lines.x, max(lines.y, lines.z)) * exp(-metres / 12.0);
        gl_FragColor = vec4(mix(vec3(0.96, 0.95, 0.93), paint * (1.0 - grid), 0.55 + 0.45 * exp(-metres / 40.0)), 1.0);
      }
    `,
  });
  override readonly edges = new ShaderMaterial({
    transparent: true,
    depthWrite: false,
    fragmentShader: "void main() { gl_FragColor = vec4(0.12, 0.16, 0.19, 0.38); }",
  });
}

/** The room from the listener's eyes. */
export class Eyes {
  readonly root = element("div", {
    class: "walk-picture",
    tabindex: 0,
    autofocus: true,
    role: "application",
    "aria-label": "The room from your eyes. W, A, S and D walk, and the left and right arrows turn.",
  });
  private readonly renderer?: WebGLRenderer;
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW_DEGREES, 1, 0.05, 2000);
  private readonly materials = new InsideMaterials();
  private readonly sources = new Group();
  private readonly scene = new Scene().add(this.sources);
  private model?: RoomModel;
  private isStale = false;
  private isDrawing = false;
  /** The share of the screen's pixels, along each side, that is drawn. */
  private sharpness = 1;

  constructor() {
    const canvas = element("canvas");
    const context = canvas.getContext("webgl2", { antialias: true });
    if (context) this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer?.setClearAlpha(0);
    const lack = "This browser has no WebGL, so the room cannot be drawn. You can still walk and listen.";
    this.root.append(context ? canvas : element("p", { class: "notice" }, lack));
    this.camera.up.set(0, 0, 1);
    new ResizeObserver(() => this.redraw()).observe(this.root);
  }

  show(view: View): void {
    const [{ mesh, results }] = view.shown;
    if (this.model?.mesh !== mesh) {
      this.model?.removeFromParent().release();
      this.model = mesh && new RoomModel(mesh, this.materials);
      if (this.model) this.scene.add(this.model);
    }
    // In a fixed order, so that a change of design changes only the colours of what differs.
    const { colourOf } = surfacePaint({ ...view, shown: inOrder(view.shown) as View["shown"] });
    const { surfaces } = results.room;
    const byName = new Map(surfaces.map((surface) => [surface.name, surface]));
    this.model?.paintSurfaces((mesh?.surfaceNames ?? []).map((name) => colourOf(byName.get(name) ?? surfaces[0])));
    this.sources.clear();
    for (const { position } of results.sources) {
      const ball = new Mesh(SOURCE_SHAPE, SOURCE_MATERIAL);
      ball.position.set(...position);
      this.sources.add(ball);
    }
    this.redraw();
  }

  move({ position, facing }: Place): void {
    this.camera.position.set(...position);
    this.camera.lookAt(...add(position, facing));
    this.redraw();
  }

  private redraw(): void {
    this.isStale = true;
    if (!this.isDrawing) void this.drawWhileStale();
  }

  /** Without a graphics card a frame holds up the page, and so the steps. Slow frames get fewer pixels, and pauses. */
  private async drawWhileStale(): Promise<void> {
    this.isDrawing = true;
    await nextFrame();
    while (this.isStale) {
      this.isStale = false;
      const start = performance.now();
      this.draw();
      await nextFrame();
      const milliseconds = performance.now() - start;
      const isSlow = milliseconds > SLOW_FRAME_MILLISECONDS;
      this.sharpness = Math.max(LEAST_SHARPNESS, Math.min(1, this.sharpness * (isSlow ? 0.8 : 1.01)));
      if (isSlow) await new Promise((resolve) => setTimeout(resolve, Math.min(500, 2 * milliseconds)));
    }
    this.isDrawing = false;
  }

  private draw(): void {
    const { renderer, camera } = this;
    const { clientWidth: width, clientHeight: height } = this.root;
    if (!renderer || width * height === 0) return;
    const ratio = (Math.min(2, window.devicePixelRatio) * Math.round(5 * this.sharpness)) / 5;
    const isResized = renderer.domElement.width !== Math.floor(width * ratio) || camera.aspect !== width / height;
    if (isResized) renderer.setDrawingBufferSize(width, height, ratio);
    Object.assign(camera, { aspect: width / height }).updateProjectionMatrix();
    renderer.render(this.scene, camera);
  }
}

function nextFrame(): Promise<number> {
  return new Promise(requestAnimationFrame);
}
