// Draws layers, on either back end. One that needs no picture of its own goes straight to the target, within its rectangle.
// Any other is drawn on a picture, which its effects take in turn. The last one's last pass draws straight on the target.
import clear from '../../../shaders/render/layer/clear.wgsl?raw';
import { Scene } from '../../scene/scene.js';
import type { Blend } from '../../scene/store/blend.js';
import { IDLE_FRAMES } from '../shared/images.js';
import type { Viewport } from '../shared/view-floats.js';
import type { Compositor, Pane, Viewer } from '../shared/viewer.js';
import { Effect } from './effect.js';
import {
  COPY,
  type Memento,
  type Pass,
  type PassDevice,
  type Picture,
  type PictureTexture,
  type Workshop,
} from './passes.js';
import { Pool } from './pool.js';

const NOTHING: Pass = { program: { name: 'clear', code: clear, vectors: 0 }, inputs: [], numbers: [] };
const CLEAR = [0, 0, 0, 0];
/** Less than one step of a byte, with room for the rounding of a half float. */
const DITHER = 0.7 / 255;

/** A layer as one frame has it. */
export interface LayerPane extends Pane {
  /** The part of the target that it covers. If it has a picture of its own, `viewport` is that picture. */
  readonly place: Viewport;
  readonly hasPicture: boolean;
  /** Premultiplied. */
  readonly background: readonly number[];
  readonly alpha: number;
  readonly blend: Blend;
  readonly effects: readonly Effect[];
}

/** What is kept of a layer between frames. */
interface Kept {
  lastFrame: number;
  /** By effect: for the canvas, and for snapshots at another resolution. */
  readonly mementos: Map<Effect, (Memento | undefined)[]>;
}

export class LayerCompositor<Frame extends { readonly isAside: boolean }> implements Compositor<Frame> {
  readonly #pool: Pool;
  readonly #kept = new Map<Viewer, Kept>();
  #frame = 0;

  constructor(readonly device: PassDevice<Frame>) {
    this.#pool = new Pool(device);
  }

  nextFrame(): void {
    this.#frame++;
    for (const [viewer, { lastFrame }] of this.#kept) if (this.#frame - lastFrame > IDLE_FRAMES) this.#forget(viewer);
    this.#pool.nextFrame();
  }

  paint(pane: LayerPane, frame: Frame): void {
    const { device } = this;
    const { viewer, place, background, effects } = pane;
    const kept = this.#keep(viewer, effects);
    const { isFloat, isSrgb, records } = device.begin(viewer, frame);
    const blend = (pass: Pass, beneath: readonly number[]): void => {
      const dither = effects.length > 0 && !isFloat && !isSrgb ? DITHER : 0;
      const composite = [...beneath, pane.alpha, isFloat ? 6e4 : 1, dither, Number(isSrgb)];
      device.drawOnTarget({ ...pass, composite }, pane.blend, place);
    };
    if (!pane.hasPicture) {
      if (background[3] > 0) blend(NOTHING, background);
      return device.drawSprites(pane);
    }

    const format = effects.length === 0 ? (isFloat ? 'light' : 'bytes') : effects[0].takesSums ? 'sums' : 'light';
    const taken = new Set([this.#pool.take(place.pixels, format)]);
    let picture: Picture = { texture: [...taken][0], gain: 1 };
    // Effects work on the sprites alone: a background would glow, and leave a density no empty pixel.
    device.drawSprites(pane, { texture: picture.texture, background: effects.length > 0 ? CLEAR : background });
    let last: Pass | undefined;
    for (const effect of effects) {
      const workshop = this.#workshop(pane, taken, kept.mementos.get(effect)!, frame.isAside, records);
      const result = effect.apply(picture, workshop);
      // A user's shader may fail, which must not take the layer with it.
      if ('program' in result && effect === effects.at(-1) && !result.program.user) last = result;
      else picture = 'program' in result ? workshop.run(result, place.pixels) : result;
      if (!last) this.#giveBack(taken, picture.texture);
    }
    blend(last ?? { program: COPY, inputs: [picture], numbers: [] }, effects.length > 0 ? background : CLEAR);
    this.#giveBack(taken);
  }

  release(scene: Scene): void {
    for (const viewer of this.#kept.keys()) if (viewer.scene === scene) this.#forget(viewer);
    this.#pool.trim(-1);
  }

  destroy(): void {
    this.#kept.clear();
    this.device.destroy();
  }

  #workshop(
    pane: LayerPane,
    taken: Set<PictureTexture>,
    mementos: (Memento | undefined)[],
    isAside: boolean,
    records: boolean,
  ): Workshop {
    const { device } = this;
    return {
      hasFloats: device.hasFloats,
      pixelRatio: pane.place.pixels[0] / pane.place.size[0],
      time: pane.viewer.scene.clock.time,
      run: (pass, size = pass.inputs[0].texture.size) => {
        const texture = this.#pool.take(size, 'light');
        taken.add(texture);
        return device.draw(pass, texture) ? { texture, gain: pass.gain ?? 1 } : pass.inputs[0];
      },
      // A snapshot at another resolution goes on from the canvas's, unless it has a later one of its own.
      memory: (isAside ? mementos[1] : undefined) ?? mementos[0],
      remember: (memento) => {
        if (!records) return;
        taken.delete(memento.texture);
        for (const replaced of mementos.splice(Number(isAside))) if (replaced) taken.add(replaced.texture);
        mementos[Number(isAside)] = memento;
      },
    };
  }

  #giveBack(taken: Set<PictureTexture>, except?: PictureTexture): void {
    for (const texture of taken) if (texture !== except && taken.delete(texture)) this.#pool.give(texture);
  }

  #keep(viewer: Viewer, effects: readonly Effect[]): Kept {
    const kept: Kept = this.#kept.get(viewer) ?? { lastFrame: 0, mementos: new Map() };
    this.#kept.set(viewer, kept);
    kept.lastFrame = this.#frame;
    for (const [effect, mementos] of kept.mementos) {
      if (effects.includes(effect)) continue;
      for (const memento of mementos) if (memento) this.#pool.give(memento.texture);
      kept.mementos.delete(effect);
    }
    for (const effect of effects) if (!kept.mementos.has(effect)) kept.mementos.set(effect, []);
    return kept;
  }

  #forget(viewer: Viewer): void {
    this.#keep(viewer, []);
    this.#kept.delete(viewer);
    this.device.forget(viewer);
  }
}
