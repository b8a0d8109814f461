// The colour spaces of CSS Color 4, each as a function to sRGB. The results are not clipped to its gamut.

export type Triple = readonly number[];

/** `matrix` is by rows. */
const transform = (matrix: readonly number[], [a, b, c]: Triple): Triple =>
  [0, 3, 6].map((row) => matrix[row] * a + matrix[row + 1] * b + matrix[row + 2] * c);

/** Transfer curves are mirrored for negative numbers. */
const applyCurve = (curve: (value: number) => number, values: Triple): Triple =>
  values.map((value) => Math.sign(value) * curve(Math.abs(value)));

const decodeSrgb = (value: number): number => (value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92);
const encodeSrgb = (value: number): number => (value > 0.0031308 ? 1.055 * value ** (1 / 2.4) - 0.055 : 12.92 * value);

type ToSrgb = (values: Triple) => Triple;

/** A space whose values go through `decode` to linear light, and then through `matrix` to sRGB's primaries. */
const space =
  (matrix: readonly number[], decode = (value: number): number => value): ToSrgb =>
  (values) =>
    applyCurve(encodeSrgb, transform(matrix, applyCurve(decode, values)));

const P3 = [1.22494, -0.22494, 0, -0.04206, 1.04206, 0, -0.01964, -0.07864, 1.09828];
const fromXyz = space([3.24097, -1.53738, -0.49861, -0.96924, 1.87597, 0.04156, 0.05563, -0.20398, 1.05697]);
const fromXyzD50 = space([3.13414, -1.61739, -0.49066, -0.9788, 1.91625, 0.03344, 0.07196, -0.22898, 1.40539]);
const fromCones = space([4.07674, -3.30771, 0.23097, -1.26844, 2.60976, -0.34132, -0.0042, -0.70342, 1.70762]);

/** The spaces of `color()`. */
export const SPACES = new Map<string, ToSrgb>([
  ['srgb', (values): Triple => values],
  ['srgb-linear', space([1, 0, 0, 0, 1, 0, 0, 0, 1])],
  ['display-p3', space(P3, decodeSrgb)],
  ['display-p3-linear', space(P3)],
  ['a98-rgb', space([1.39836, -0.39836, 0, 0, 1, 0, 0, -0.04293, 1.04293], (value) => value ** (563 / 256))],
  [
    'prophoto-rgb',
    space([2.03438, -0.72764, -0.30674, -0.22883, 1.23174, -0.00291, -0.00856, -0.15327, 1.16183], (value) =>
      value > 1 / 32 ? value ** 1.8 : value / 16,
    ),
  ],
  [
    'rec2020',
    space([1.66049, -0.58764, -0.07285, -0.12455, 1.1329, -0.00835, -0.01815, -0.10058, 1.11873], (value) =>
      value > 0.08124 ? ((value + 0.0993) / 1.0993) ** (1 / 0.45) : value / 4.5,
    ),
  ],
  ['xyz', fromXyz],
  ['xyz-d65', fromXyz],
  ['xyz-d50', fromXyzD50],
]);

export function fromOklab(lab: Triple): Triple {
  const roots = transform([1, 0.39634, 0.2158, 1, -0.10556, -0.06385, 1, -0.08948, -1.29149], lab);
  return fromCones(roots.map((root) => root ** 3));
}

export function fromLab([lightness, a, b]: Triple): Triple {
  const y = (lightness + 16) / 116;
  const cube = (root: number): number => (root > 6 / 29 ? root ** 3 : (116 * root - 16) / 903.2963);
  return fromXyzD50([0.9643 * cube(y + a / 500), cube(y), 0.8251 * cube(y - b / 200)]);
}

/** From lightness, chroma and a hue in degrees, to lightness, a and b. */
export function fromPolar([lightness, chroma, hue]: Triple): Triple {
  const radians = (hue * Math.PI) / 180;
  return [lightness, Math.max(chroma, 0) * Math.cos(radians), Math.max(chroma, 0) * Math.sin(radians)];
}

/** A hue in degrees at full strength, scaled to lie from `least` to `most`. */
export function fromHue(hue: number, least: number, most: number): Triple {
  return [0, 120, 240].map((primary) => {
    const distance = Math.abs(((((hue - primary) % 360) + 540) % 360) - 180);
    return least + (most - least) * Math.max(0, Math.min(2 - distance / 60, 1));
  });
}
