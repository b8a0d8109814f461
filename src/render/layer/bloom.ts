import bloomCode from '../../../shaders/render/layer/bloom.wgsl?raw';
import excess from '../../../shaders/render/layer/excess.wgsl?raw';
import type { Value } from '../../anim/anim.js';
import { knownKeys } from '../../base/check.js';
import { schemaOf } from '../../property/schema.js';
import { blurred } from './blur.js';
import { Effect, EffectNumbers } from './effect.js';
import type { Pass, PassProgram, Picture, Workshop } from './passes.js';

const EXCESS: PassProgram = { name: 'excess', code: excess, vectors: 1 };
const BLOOM: PassProgram = { name: 'bloom', code: bloomCode, vectors: 1 };
const DEFAULTS = { radius: 8, strength: 1, threshold: 0 };

/** The options of `bloom`. */
export interface BloomOptions {
  /** About how far the light spreads, in CSS pixels: two standard deviations of a Gaussian. Default 8. */
  radius?: Value;
  /** How much of it is added. Default 1. */
  strength?: Value;
  /** Only the light above this spreads, where 1 is white. Default 0. */
  threshold?: Value;
}

/** The effect that `bloom` gives. Its options can be read and assigned. */
export class Bloom extends Effect {
  /** About how far the light spreads, in CSS pixels. */
  get radius(): number {
    return this.numbers.amount('radius');
  }

  set radius(radius: Value) {
    this.numbers.assign('radius', radius);
  }

  /** How much of it is added. */
  get strength(): number {
    return this.numbers.amount('strength');
  }

  set strength(strength: Value) {
    this.numbers.assign('strength', strength);
  }

  /** Only the light above this spreads. */
  get threshold(): number {
    return this.numbers.amount('threshold');
  }

  set threshold(threshold: Value) {
    this.numbers.assign('threshold', threshold);
  }

  /** @internal */
  apply(picture: Picture, workshop: Workshop): Picture | Pass {
    const { radius, strength, threshold } = this;
    if (strength === 0) return picture;
    const bright = threshold > 0 ? workshop.run({ program: EXCESS, inputs: [picture], numbers: [threshold] }) : picture;
    const glow = blurred(bright, radius, workshop);
    return { program: BLOOM, inputs: [picture, glow.picture], numbers: [strength, glow.scale] };
  }
}

/**
 * An effect for a layer: light above the threshold spreads, and is added.
 *
 * @example
 * renderer.start(layer(scene, { effects: [bloom({ radius: 12 })] }));
 */
export function bloom(options: BloomOptions = {}): Bloom {
  knownKeys(options, Object.keys(DEFAULTS), 'bloom');
  return new Bloom(new EffectNumbers(schemaOf('bloom', DEFAULTS, {})), options);
}
