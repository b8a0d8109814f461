// Multiplying a half float by 0.9999 leaves it as it was, so a trail that faded a little in each frame would depend on the
// frame rate, and might never end. So the stored light is only ever halved, which is exact, and its gain does the fading
// between. `phase` is the part of a half-life since the last halving: at 0.25 the gain is 2^0.75, and at 1 it is back at 2.
import code from '../../../shaders/render/layer/trails.wgsl?raw';
import type { Value } from '../../anim/anim.js';
import { knownKeys } from '../../base/check.js';
import { schemaOf } from '../../property/schema.js';
import { Effect, EffectNumbers } from './effect.js';
import type { PassProgram, Picture, Workshop } from './passes.js';

const TRAILS: PassProgram = { name: 'trails', code, vectors: 1 };

/** The options of `trails`. */
export interface TrailsOptions {
  /** The time in which a trail fades to half, on its scene's clock. Default 200. */
  halfLife?: Value;
}

/** The effect that `trails` gives. */
export class Trails extends Effect {
  /** The time in which a trail fades to half. */
  get halfLife(): number {
    return this.numbers.amount('halfLife');
  }

  set halfLife(halfLife: Value) {
    this.numbers.assign('halfLife', halfLife);
  }

  /** @internal */
  apply(picture: Picture, workshop: Workshop): Picture {
    const { memory, time, hasFloats } = workshop;
    const { halfLife } = this;
    const earlier = memory && time >= memory.time && halfLife > 0 ? memory : undefined;
    const halfLives = earlier ? Math.min(earlier.phase + (time - earlier.time) / halfLife, 64) : 0;
    const [halvings, phase] = [Math.floor(halfLives), halfLives % 1];
    const gain = 2 ** (1 - phase);
    // Half of the least that a picture can hold would be rounded up again.
    const loss = halvings === 0 ? 0 : hasFloats ? 2 ** -14 : 0.25 / 255;
    const { texture } = workshop.run({
      program: TRAILS,
      inputs: [picture, { texture: (earlier ?? picture).texture, gain: 1 }],
      numbers: [1 / gain, earlier ? 2 ** -halvings : 0, loss],
    });
    workshop.remember({ texture, time, phase });
    return { texture, gain };
  }
}

/**
 * An effect for a layer: each pixel is the brighter of itself and what it was, faded by the clock.
 * A pause holds a trail, and setting the clock back clears it.
 */
export function trails(options: TrailsOptions = {}): Trails {
  knownKeys(options, ['halfLife'], 'trails');
  return new Trails(new EffectNumbers(schemaOf('trails', { halfLife: 200 }, {})), options);
}
