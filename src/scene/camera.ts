import type { Anim, Value } from '../anim/anim.js';
import type { Fits } from '../anim/slot-types.js';
import { finite, flag, isList, numbers, positive } from '../base/check.js';
import type { Clock } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import type { Unsized } from '../base/unsized.js';
import { classWithFields, followField } from '../property/fields.js';
import { PlainProperties } from '../property/plain-properties.js';
import { STATE } from '../property/properties.js';
import { schemaOf } from '../property/schema.js';
import { parseMatrix, perspectiveView } from './perspective.js';
import { project, unproject, type View } from './store/view.js';

const SCHEMA = schemaOf('camera', { x: 0, y: 0, zoom: 1, rot: 0 }, { xy: ['x', 'y'] });

/** In CSS pixels. Up to here, 32 bits hold a pivot to a hundredth of one. */
const FARTHEST_PIVOT = 2 ** 16;

/** The camera's animated properties. */
export interface CameraProperties {
  /** How far it has panned: the world's x at the anchor is that much greater. */
  get x(): number;
  set x(value: Value);
  /** Likewise for y. */
  get y(): number;
  set y(value: Value);
  /** `x` and `y`. */
  get xy(): [number, number];
  set xy(value: readonly [Value, Value] | Unsized<Value>);
  /** How many times larger the world is drawn. */
  get zoom(): number;
  set zoom(value: Value);
  /** In degrees. The world seems to turn the other way. */
  get rot(): number;
  set rot(value: Value);
}

const WithProperties: abstract new () => CameraProperties = classWithFields(SCHEMA);

/** How a scene's world maps to the canvas. At first, world units are CSS pixels from the top left. */
export class Camera extends WithProperties {
  /** @internal */
  readonly [STATE]: PlainProperties;
  /** @internal The CSS size of the canvas that the scene was last drawn on. */
  viewport: readonly [number, number] | undefined;
  #projection: readonly number[] | undefined;
  #anchor: readonly number[] | undefined;
  #snaps = false;
  #matrix: readonly number[] | undefined;
  /** A camera at rest gives the same object, which spares the frame an upload and its garbage. */
  #lastView: { view: View; viewport: unknown; x: number; y: number; zoom: number; rot: number } | undefined;

  /** @internal */
  constructor(clock: Clock) {
    super();
    this[STATE] = new PlainProperties(SCHEMA, clock);
  }

  /** The world at the canvas's edges, `[left, top, right, bottom]`, for other units or y up. `null` is CSS pixels. */
  get projection(): [number, number, number, number] | null {
    return this.#projection ? ([...this.#projection] as [number, number, number, number]) : null;
  }
  set projection(edges: readonly [number, number, number, number] | Unsized<number> | null | undefined) {
    const parsed = edges === null || edges === undefined ? undefined : numbers(edges, 4, 'projection');
    if (parsed && (parsed[0] === parsed[2] || parsed[1] === parsed[3])) {
      fail(`The projection ${show(parsed)} is empty. Give [left, top, right, bottom] with a width and a height.`);
    }
    this.#projection = parsed;
    this.#lastView = undefined;
  }

  /**
   * Where on the canvas the world point `xy` appears, as fractions of its size; zoom and rotation are about that point.
   * `[0.5, 0.5]` suits a camera that follows something. `null`, the default, is where the world's origin is at rest.
   */
  get anchor(): [number, number] | null {
    return this.#anchor ? ([...this.#anchor] as [number, number]) : null;
  }
  set anchor(anchor: readonly [number, number] | Unsized<number> | null | undefined) {
    this.#anchor = anchor === null || anchor === undefined ? undefined : numbers(anchor, 2, "The camera's anchor");
    this.#lastView = undefined;
  }

  /**
   * Sixteen numbers, column by column, from the world's (x, y, 0, 1) to clip space, with perspective. While it is not `null`,
   * it stands in for the other properties but `snap`, and sprites face the viewer.
   */
  get matrix(): number[] | null {
    return this.#matrix ? [...this.#matrix] : null;
  }

  set matrix(matrix: ArrayLike<number> | null | undefined) {
    this.#matrix = matrix === null || matrix === undefined ? undefined : parseMatrix(matrix);
    this.#lastView = undefined;
  }

  /** `true` puts each sprite's corner on a whole device pixel, for pixel art and labels. */
  get snap(): boolean {
    return this.#snaps;
  }

  set snap(snap: boolean) {
    this.#snaps = flag(snap, "The camera's snap");
    this.#lastView = undefined;
  }

  /** An anim that follows this property. */
  attrgetter<Place>(name: 'x' | 'y' | 'zoom' | 'rot'): Fits<Anim, Place>;
  attrgetter<Place>(name: 'xy'): Fits<[Anim, Anim], Place>;
  attrgetter(name: string): unknown {
    return followField(this[STATE], name);
  }

  /** Where a point of the world is on the canvas now, in CSS pixels. Behind the viewer of a `matrix`, it is NaN. */
  toScreen(x: number, y: number): [number, number];
  toScreen(point: readonly [number, number] | Unsized<number>): [number, number];
  toScreen(...args: unknown[]): [number, number] {
    return project(this.view(), pointOf(args, 'toScreen'));
  }

  /** The point of the world that is now at this point of the canvas. Above the horizon of a `matrix`, it is NaN. */
  toWorld(x: number, y: number): [number, number];
  toWorld(point: readonly [number, number] | Unsized<number>): [number, number];
  toWorld(...args: unknown[]): [number, number] {
    return unproject(this.view(), pointOf(args, 'toWorld'));
  }

  /** Multiplies the zoom, keeping what is at this point of the canvas in place. It replaces any anims of `xy` and `zoom`. */
  zoomAt(x: number, y: number, factor: number): void {
    if (this.#matrix)
      fail("zoomAt can't change a camera that has a matrix. Give it another matrix, or set that to null.");
    this.zoomAbout(this.toWorld(finite(x, "zoomAt's x"), finite(y, "zoomAt's y")), factor);
  }

  /** @internal As `zoomAt`, for a point of the world. */
  zoomAbout(point: readonly number[], factor: number): void {
    const zoom = finite(this.zoom * positive(factor, "zoomAt's factor"), 'The new zoom');
    if (zoom === 0) fail(`zoomAt's factor of ${factor} would make the zoom 0. Give a larger one.`);
    this.xy = this.xy.map((eye, axis) => point[axis] + (eye - point[axis]) / factor);
    this.zoom = zoom;
  }

  /** @internal */
  view(viewport = this.viewport): View {
    if (!viewport && (this.#matrix ?? this.#projection ?? this.#anchor)) {
      fail(
        "A camera with a matrix, a projection or an anchor needs the canvas's size. Render the scene once, or await renderer.ready(scene), first.",
      );
    }
    const state = this[STATE];
    const last = this.#lastView;
    if (this.#matrix) {
      const view =
        last && last.viewport === viewport ? last.view : perspectiveView(this.#matrix, viewport!, this.#snaps);
      this.#lastView = { view, viewport, x: NaN, y: NaN, zoom: NaN, rot: NaN };
      return view;
    }
    const x = state.read(0);
    const y = state.read(1);
    const zoom = state.read(2);
    const rot = state.read(3);
    if (last && last.viewport === viewport && last.x === x && last.y === y && last.zoom === zoom && last.rot === rot) {
      return last.view;
    }

    const [width, height] = viewport ?? [1, 1];
    const [left, top, right, bottom] = this.#projection ?? [0, 0, width, height];
    const [unitX, unitY] = [width / (right - left), height / (bottom - top)];
    const radians = ((rot % 360) * Math.PI) / 180;
    const [cos, sin] = [zoom * Math.cos(radians), zoom * Math.sin(radians)];
    const pivot = this.#anchor
      ? ([this.#anchor[0] * width, this.#anchor[1] * height] as const)
      : ([0 - left * unitX, 0 - top * unitY] as const);
    // A projection far from the origin, as of epoch times, counts from the canvas's corner instead.
    const fromCorner = !this.#anchor && zoom !== 0 && Math.hypot(...pivot) > FARTHEST_PIVOT;
    const view: View = {
      matrix: [unitX * cos, -unitY * sin, unitX * sin, unitY * cos],
      eye: fromCorner ? [x + (cos * left - sin * top) / zoom ** 2, y + (sin * left + cos * top) / zoom ** 2] : [x, y],
      pivot: fromCorner ? [0, 0] : pivot,
      facing: [Math.sign(unitX), Math.sign(unitY)],
      screen: [0, 0],
      snaps: this.#snaps,
    };
    this.#lastView = { view, viewport, x, y, zoom, rot };
    return view;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Camera';
  }
}

/** @internal */
export function pointOf(args: readonly unknown[], what: string): number[] {
  return isList(args[0])
    ? numbers(args[0], 2, `${what}'s point`)
    : [finite(args[0], `${what}'s x`), finite(args[1], `${what}'s y`)];
}
