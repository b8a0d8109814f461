import code from '../../../shaders/render/layer/density.wgsl?raw';
import greatest from '../../../shaders/render/layer/greatest.wgsl?raw';
import type { Value } from '../../anim/anim.js';
import { knownKeys, oneOf } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import type { Unsized } from '../../base/unsized.js';
import { schemaOf } from '../../property/schema.js';
import { type Background, premultiplied } from '../options.js';
import { blurred } from './blur.js';
import { Effect, EffectNumbers } from './effect.js';
import { COPY, type Pass, type PassProgram, type Picture, type Workshop } from './passes.js';

/** Every WebGL 2 context has uniforms for so many. A longer ramp is sampled evenly. */
const MOST_COLOURS = 192;
/** With it, half floats count up to four million. */
const SUMS_GAIN = 64;

const DENSITY: PassProgram = { name: 'density', code, vectors: 3 + MOST_COLOURS };
const GREATEST: PassProgram = { name: 'greatest', code: greatest, vectors: 1 };

/** The options of `density`. */
export interface DensityOptions {
  /** A ramp from the least to the most. Default: the sprites' mean colour, more opaque as they are denser. */
  colors?: readonly Background[] | null;
  /** The summed alpha at each end of the ramp. Default: from 0 to the frame's greatest. */
  domain?: readonly [Value, Value] | Unsized<Value> | null;
  /** Default `'linear'`. */
  scale?: 'linear' | 'log';
  /** How far the sums are blurred, in CSS pixels: two standard deviations of a Gaussian. Default 0. */
  radius?: Value;
}

/** Premultiplied, so that a ramp from `transparent` does not pass through grey. */
function rampOf(colors: unknown): number[] {
  if (!Array.isArray(colors) || colors.length === 0)
    fail(`density's colors must be a list of one colour or more, not ${show(colors)}.`);
  const stops = Array.from(colors, (colour, at) => premultiplied(colour, `Colour ${at} of density`));
  if (stops.length <= MOST_COLOURS) return stops.flat();
  return Array.from({ length: MOST_COLOURS }, (_, nth) => {
    const place = (nth * (stops.length - 1)) / (MOST_COLOURS - 1);
    const [below, above] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
    return below.map((channel, at) => channel + (above[at] - channel) * (place % 1));
  }).flat();
}

/** The effect that `density` gives. Its options can be read and assigned. */
export class Density extends Effect {
  /** @internal */
  override readonly takesSums = true;
  #colors: readonly Background[] | null = null;
  #ramp: number[] = [];
  #hasDomain: boolean;
  #scale: 'linear' | 'log' = 'linear';

  /** @internal */
  constructor(options: DensityOptions) {
    const schema = schemaOf('density', { radius: 0, low: 0, high: 1 }, { domain: ['low', 'high'] });
    super(new EffectNumbers(schema), options);
    this.#hasDomain = options.domain !== undefined && options.domain !== null;
    this.colors = options.colors;
    this.scale = options.scale ?? 'linear';
  }

  /** The ramp, or `null` for the sprites' mean colour. */
  get colors(): readonly Background[] | null {
    return this.#colors;
  }

  set colors(colors: readonly Background[] | null | undefined) {
    this.#ramp = colors === undefined || colors === null ? [] : rampOf(colors);
    this.#colors = colors ? Object.freeze([...colors]) : null;
  }

  /** The summed alpha at each end of the ramp, or `null` for 0 and the frame's greatest. */
  get domain(): [number, number] | null {
    return this.#hasDomain ? (this.numbers.get('domain') as [number, number]) : null;
  }

  set domain(domain: readonly [Value, Value] | Unsized<Value> | null | undefined) {
    this.numbers.assign('domain', domain ?? [0, 1]);
    this.#hasDomain = domain !== undefined && domain !== null;
  }

  /** How sums are spread along the ramp. */
  get scale(): 'linear' | 'log' {
    return this.#scale;
  }

  set scale(scale: 'linear' | 'log') {
    this.#scale = oneOf(scale, ['linear', 'log'], "density's scale");
  }

  /** How far the sums are blurred, in CSS pixels. */
  get radius(): number {
    return this.numbers.amount('radius');
  }

  set radius(radius: Value) {
    this.numbers.assign('radius', radius);
  }

  /** @internal */
  apply(picture: Picture, workshop: Workshop): Pass {
    const { radius, domain } = this;
    const gain = workshop.hasFloats ? SUMS_GAIN : 1;
    // A blur takes a picture that can be filtered.
    const counts = radius > 0 ? workshop.run({ program: COPY, inputs: [picture], numbers: [], gain }) : picture;
    const { picture: sums, scale } = blurred(counts, radius, workshop);
    let [most, size] = [sums, picture.texture.size];
    while (!domain && Math.max(...size) > 1) {
      const numbers = [...size, most === sums ? scale : 1];
      size = [Math.ceil(size[0] / 8), Math.ceil(size[1] / 8)];
      most = workshop.run({ program: GREATEST, inputs: [most], numbers, gain: radius > 0 ? sums.gain : gain }, size);
    }
    // A tenth of the peak of one blurred pixel.
    const skirt = radius > 0 ? 0.1 / (1 + (Math.PI / 2) * (radius * workshop.pixelRatio) ** 2) : 0;
    const ramp = this.#ramp;
    const numbers = [
      ...(domain ?? [0, 0]),
      Number(!domain),
      Number(this.#scale === 'log'),
      skirt,
      ramp.length / 4,
      scale,
      0,
      ...ramp,
    ];
    return { program: DENSITY, inputs: [sums, most], numbers };
  }
}

/**
 * An effect for a layer of sprites that `add`: their summed alpha goes through a ramp. Empty pixels stay clear.
 *
 * @example
 * layer(points, { effects: [density({ colors: ['navy', 'crimson', 'gold'], scale: 'log', radius: 6 })] });
 */
export function density(options: DensityOptions = {}): Density {
  knownKeys(options, ['colors', 'domain', 'scale', 'radius'], 'density');
  return new Density(options);
}
