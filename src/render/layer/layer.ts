import type { Value } from '../../anim/anim.js';
import { flag, isList, knownKeys, oneOf } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { refuseWrites } from '../../base/read-only.js';
import type { Unsized } from '../../base/unsized.js';
import { PlainProperties } from '../../property/plain-properties.js';
import { STATE } from '../../property/properties.js';
import { Camera, pointOf } from '../../scene/camera.js';
import { Scene } from '../../scene/scene.js';
import { type Blend, BLEND_MODES } from '../../scene/store/blend.js';
import { project, unproject } from '../../scene/store/view.js';
import { type Background, premultiplied } from '../options.js';
import { VIEWER } from '../shared/viewer.js';
import { Effect } from './effect.js';
import { LayerState } from './layer-state.js';

type Rect = readonly [Value, Value, Value, Value] | Unsized<Value>;

/** Values for any of a camera's properties. */
export interface CameraProps {
  /** As `camera.x`. */
  x?: Value;
  /** As `camera.y`. */
  y?: Value;
  /** As `camera.xy`. */
  xy?: readonly [Value, Value] | Unsized<Value>;
  /** As `camera.zoom`. */
  zoom?: Value;
  /** As `camera.rot`. */
  rot?: Value;
  /** As `camera.anchor`. */
  anchor?: readonly [number, number] | Unsized<number> | null;
  /** As `camera.projection`. */
  projection?: readonly [number, number, number, number] | Unsized<number> | null;
  /** As `camera.matrix`. */
  matrix?: ArrayLike<number> | null;
  /** As `camera.snap`. */
  snap?: boolean;
}

/** The options of `layer`. Each can be assigned later. */
export interface LayerOptions {
  /** `[left, top, right, bottom]` in CSS pixels. It acts as the scene's canvas, and clips. Default: all of the canvas. */
  rect?: Rect | null;
  /** A camera to share, or the props of one of its own. Default: the scene's. */
  camera?: Camera | CameraProps | null;
  /** Default: clear. */
  background?: Background;
  /** Of the finished layer as one picture. Default 1. */
  alpha?: Value;
  /** How that picture meets what is beneath it. Default `'normal'`. */
  blend?: Blend;
  /** Default `true`. */
  visible?: boolean;
  /** Applied in order, to light that may exceed 1. */
  effects?: readonly Effect[];
}

const OPTIONS = ['rect', 'camera', 'background', 'alpha', 'blend', 'visible', 'effects'] as const;
const CAMERA_PROPS = ['x', 'y', 'xy', 'zoom', 'rot', 'anchor', 'projection', 'matrix', 'snap'];

function cameraFrom(given: unknown, scene: Scene): Camera {
  if (given === undefined || given === null) return scene.camera;
  if (given instanceof Camera) return given;
  knownKeys(given, CAMERA_PROPS, "A layer's camera");
  const props = Object.entries(given as object).filter(([, value]) => value !== undefined);
  return Object.assign(new Camera(scene.clock), Object.fromEntries(props));
}

/** A scene in a rectangle of the canvas, with a camera, an opacity, a blend mode and effects. Make one with `layer`. */
export class Layer {
  /** @internal */
  readonly [VIEWER]: LayerState;
  /** @internal */
  readonly [STATE]: PlainProperties;
  #background: Background = 'transparent';

  /** @internal */
  constructor(scene: Scene, options: LayerOptions) {
    this[VIEWER] = new LayerState(scene);
    this[STATE] = this[VIEWER].properties;
    // The effects come last, since a layer that was refused must not have given them its clock.
    for (const name of OPTIONS) if (options[name] !== undefined) Object.assign(this, { [name]: options[name] });
    refuseWrites(Layer, 'Make another layer');
  }

  /** What it shows. */
  get scene(): Scene {
    return this[VIEWER].scene;
  }

  /** `[left, top, right, bottom]` in CSS pixels, or `null` for all of the canvas. */
  get rect(): [number, number, number, number] | null {
    return this[VIEWER].rect as [number, number, number, number] | null;
  }

  set rect(rect: Rect | null | undefined) {
    const isGiven = rect !== undefined && rect !== null;
    const edges = Array.from(isList(rect) ? rect : [], (edge) => (typeof edge === 'number' ? edge : NaN));
    if (edges[0] > edges[2] || edges[1] > edges[3])
      fail(`The rect ${show(rect)} ends before it begins. Give [left, top, right, bottom], not a width and a height.`);
    if (typeof rect === 'string') fail(`A layer's rect is ${show(rect)}. Give [left, top, right, bottom], or null.`);
    this[VIEWER].assign('rect', rect ?? [0, 0, 0, 0]);
    this[VIEWER].hasRect = isGiven;
  }

  /** What it looks through. Assigning props makes a new one of its own, and `null` goes back to the scene's. */
  get camera(): Camera {
    return this[VIEWER].camera;
  }

  set camera(camera: Camera | CameraProps | null | undefined) {
    this[VIEWER].camera = cameraFrom(camera, this.scene);
  }

  /** What lies beneath its sprites and their effects. */
  get background(): Background {
    return this.#background;
  }

  set background(background: Background) {
    this[VIEWER].background = premultiplied(background, 'background');
    this.#background =
      typeof background === 'string' ? background : (Object.freeze(Array.from(background)) as Background);
  }

  /** The opacity of the finished layer, as one picture. */
  get alpha(): number {
    return this[VIEWER].read('alpha') as number;
  }

  set alpha(alpha: Value) {
    this[VIEWER].assign('alpha', alpha);
  }

  /** How the finished layer meets what is beneath it. */
  get blend(): Blend {
    return this[VIEWER].blend;
  }

  set blend(blend: Blend) {
    this[VIEWER].blend = oneOf(blend, BLEND_MODES, "A layer's blend");
  }

  /** Whether it is drawn and can be picked. Its scene's clock and tasks go on either way. */
  get visible(): boolean {
    return this[VIEWER].isVisible;
  }

  set visible(visible: boolean) {
    this[VIEWER].isVisible = flag(visible, "A layer's visible");
  }

  /** Applied in order. To change the list, assign another. */
  get effects(): readonly Effect[] {
    return this[VIEWER].effects;
  }

  set effects(effects: readonly Effect[]) {
    if (!Array.isArray(effects)) fail(`A layer's effects must be a list, such as [bloom()], not ${show(effects)}.`);
    const list = Array.from(effects, (effect: unknown, at) => {
      if (!(effect instanceof Effect))
        fail(`Effect ${at} is ${show(effect)}. Give what bloom(), trails(), density() or shader() returns.`);
      if (effects.indexOf(effect) < at)
        fail(`Effect ${at} comes earlier in the list too. To apply one twice, make two.`);
      return effect;
    });
    for (const { numbers } of list) numbers.adopt(this.scene.clock);
    this[VIEWER].effects = Object.freeze(list);
  }

  /** Where a point of the world is on the canvas now, in CSS pixels. */
  toScreen(x: number, y: number): [number, number];
  toScreen(point: readonly [number, number] | Unsized<number>): [number, number];
  toScreen(...args: unknown[]): [number, number] {
    return project(this[VIEWER].viewOnCanvas(), pointOf(args, 'toScreen'));
  }

  /** The point of the world that is now at this point of the canvas. */
  toWorld(x: number, y: number): [number, number];
  toWorld(point: readonly [number, number] | Unsized<number>): [number, number];
  toWorld(...args: unknown[]): [number, number] {
    return unproject(this[VIEWER].viewOnCanvas(), pointOf(args, 'toWorld'));
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Layer';
  }
}

/**
 * Makes a layer, which a renderer takes wherever it takes a scene to draw.
 *
 * @example
 * renderer.start([world, layer(world, { rect: [640, 10, 790, 110], camera: { zoom: 0.1 }, background: 'black' })]);
 */
export function layer(scene: Scene, options: LayerOptions = {}): Layer {
  if (!(scene instanceof Scene))
    fail(`layer's first argument must be a Scene, not ${show(scene)}. Make one with new Scene().`);
  knownKeys(options, OPTIONS, 'layer');
  return new Layer(scene, options);
}
