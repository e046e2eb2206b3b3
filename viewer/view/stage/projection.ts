import { OrthographicCamera, Vector3 as Point, Raycaster, Vector2 } from "three";
import type { Vector3 } from "../../../base/vector.ts";
import type { Point as Pixel, Size } from "../../shared/plots/chart.ts";

/** From one room to the pixels of its pane, and back. */
export class Projection {
  readonly camera = new OrthographicCamera();
  size: Size = { width: 1, height: 1 };

  /** Looks at `centre` as `leader` looks at zero, so that rooms line up wherever they were drawn. */
  follow(leader: OrthographicCamera, centre: Vector3, size: Size): void {
    this.size = size;
    this.camera.copy(leader).position.add(new Point(...centre));
    this.camera.updateMatrixWorld();
  }

  pixelOf(position: Vector3): Pixel {
    const { x, y } = new Point(...position).project(this.camera);
    return [((1 + x) * this.size.width) / 2, ((1 - y) * this.size.height) / 2];
  }

  rayThrough([x, y]: Pixel): Raycaster {
    const raycaster = new Raycaster();
    raycaster.setFromCamera(new Vector2((2 * x) / this.size.width - 1, 1 - (2 * y) / this.size.height), this.camera);
    return raycaster;
  }

  /** The unit vector along which the camera looks. */
  get gaze(): Vector3 {
    return this.camera.getWorldDirection(new Point()).toArray();
  }
}
