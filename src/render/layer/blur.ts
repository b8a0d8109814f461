// A Gaussian blur whose cost hardly depends on its width: the picture is halved until the blur is a few texels, and blurred there.
//
// Halving and enlarging blur too. Their variance is taken off the Gaussian's, so that an animated radius has no steps.
import blurCode from '../../../shaders/render/layer/blur.wgsl?raw';
import enlarge from '../../../shaders/render/layer/enlarge.wgsl?raw';
import halve from '../../../shaders/render/layer/halve.wgsl?raw';
import type { PassProgram, Picture, Size, Workshop } from './passes.js';

/** A picture is halved while the standard deviation is at least twice this, in its texels. */
const NARROWEST = 1;
/** In standard deviations. Beyond it, even a dot a thousand times brighter than white leaves no edge to see. */
const REACH = 4.5;
const MOST_TAPS = Math.ceil(REACH * NARROWEST);

const HALVE: PassProgram = { name: 'halve', code: halve, vectors: 0 };
const BLUR: PassProgram = { name: 'blur', code: blurCode, vectors: 1 + MOST_TAPS };
const ENLARGE: PassProgram = { name: 'enlarge', code: enlarge, vectors: 1 };

/** The number of taps on each side and the middle's weight, then each tap as a vector. */
function kernelOf(variance: number): number[] {
  const taps = Math.min(MOST_TAPS, Math.ceil((REACH * Math.sqrt(variance)) / 2));
  // Much below one texel, samples of a Gaussian have less variance than it has. Three weights can have any.
  const weightAt = (distance: number): number =>
    variance > 0.5 ? Math.exp(-(distance ** 2) / (2 * variance)) : ([1 - variance, variance / 2][distance] ?? 0);
  const pairs = Array.from({ length: taps }, (_, nth) => [weightAt(2 * nth + 1), weightAt(2 * nth + 2)]);
  const total = pairs.reduce((sum, [near, far]) => sum + 2 * (near + far), weightAt(0));
  return [
    taps,
    weightAt(0) / total,
    ...pairs.flatMap(([near, far], nth) => [2 * nth + 1 + (far / (near + far) || 0), (near + far) / total, 0, 0]),
  ];
}

const halved = ([width, height]: Size): Size => [Math.ceil(width / 2), Math.ceil(height / 2)];

/**
 * `radius` is two standard deviations, in CSS pixels. The result is `scale` times the size, for the caller to enlarge with a
 * linear filter. That spares a pass over every pixel.
 */
export function blurred(source: Picture, radius: number, workshop: Workshop): { picture: Picture; scale: number } {
  const { size } = source.texture;
  const deviation = Math.min((radius * workshop.pixelRatio) / 2, Math.max(...size));
  if (deviation === 0) return { picture: source, scale: 1 };
  const levels = Math.max(0, Math.floor(Math.log2(deviation / NARROWEST)));
  let picture = source;
  // Each halving has a quarter of a dot's light in a texel, and a smaller gain keeps that clear of the least half float.
  for (let level = 0; level < levels; level++) {
    const gain = workshop.hasFloats ? picture.gain / 2 : picture.gain;
    picture = workshop.run({ program: HALVE, inputs: [picture], numbers: [], gain }, halved(picture.texture.size));
  }
  const area = 4 ** levels;
  const lastLevel = Math.min(levels, 1);
  const resampling = (area - 1) / 4 + (levels > lastLevel ? area / 3 : 0) + 0.75 * lastLevel;
  const kernel = kernelOf((deviation ** 2 - resampling) / area);
  const { gain } = picture;
  for (const axis of [
    [1, 0],
    [0, 1],
  ])
    picture = workshop.run({ program: BLUR, inputs: [picture], numbers: [...axis, ...kernel], gain });
  const enlarging = { program: ENLARGE, inputs: [picture], numbers: [2 ** (lastLevel - levels)], gain };
  if (levels > lastLevel) picture = workshop.run(enlarging, halved(size));
  return { picture, scale: 2 ** -lastLevel };
}
