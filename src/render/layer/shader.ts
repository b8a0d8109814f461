import type { Value } from '../../anim/anim.js';
import { isList, isRecord, knownKeys } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { fixFields } from '../../base/read-only.js';
import { schemaOf } from '../../property/schema.js';
import { Effect, EffectNumbers } from './effect.js';
import type { Pass, PassProgram, Picture, Workshop } from './passes.js';

/** More would not fit the uniforms of every WebGL 2 context. */
const MOST_VALUES = 64;

/** A number or an anim; two to four of them, for a vector; or a CSS colour, for a vector of four that is not premultiplied. */
export type ShaderValue = Value | readonly Value[] | string;

/** The options of `shader`. */
export interface ShaderOptions<Name extends string = string> {
  /** Defines `fn effect(position: vec2f) -> vec4f`. It may use `picture(position)`, `size` and `values`. */
  wgsl: string;
  /** The same for the fallback, as `vec4 effect(vec2 position)`. Without it, the fallback skips the effect. */
  glsl?: string;
  /** What the source reads as `values.name`. */
  values?: Record<Name, ShaderValue>;
}

function widthOf(name: string, value: unknown): number {
  if (!/^[a-z][a-z\d]*(_[a-z\d]+)*$/i.test(name))
    fail(
      `A shader's value can't be named ${show(name)}. Use letters, digits and single underscores, and begin with a letter.`,
    );
  if (value === undefined || value === null || (isList(value) && (value.length < 2 || value.length > 4)))
    fail(`A shader's value ${name} is ${show(value)}. Give a number, an anim, two to four of those, or a CSS colour.`);
  return typeof value === 'string' ? 4 : isList(value) ? value.length : 1;
}

function programOf(wgsl: string, glsl: string | undefined, widths: ReadonlyMap<string, number>): PassProgram {
  const fields = Array.from(widths, ([name, width]) => `${name}: ${width > 1 ? `vec${width}f` : 'f32'},`);
  const reads = Array.from(
    widths,
    ([name, width], at) => `values.${name} = pass_given(${at + 1}).${'xyzw'.slice(0, width)};`,
  );
  const declarations = `
    struct PassValues { ${fields.join(' ') || 'none: f32,'} }
    var<private> values: PassValues;
    var<private> size: vec2f;
    fn picture(position: vec2f) -> vec4f { return pass_sample_first(position * pass_given(0).x); }`;
  const code = `fn pass_shade(position: vec2f) -> vec4f {
    size = pass_size() / pass_given(0).x; ${reads.join(' ')} return effect(position / pass_given(0).x); }`;
  return { name: 'shader', code, vectors: 1 + widths.size, user: { wgsl, glsl, declarations } };
}

/** The effect that `shader` gives. */
export class ShaderEffect<Name extends string = string> extends Effect {
  /** They read as numbers, or as arrays of them, and can be assigned. */
  readonly values: Record<Name, ShaderValue>;
  readonly #program: PassProgram;

  /** @internal */
  constructor({ wgsl, glsl, values = {} as Record<Name, ShaderValue> }: ShaderOptions<Name>) {
    const widths = new Map(Object.entries(values).map(([name, value]) => [name, widthOf(name, value)]));
    const membersOf = (name: string): string[] =>
      Array.from({ length: widths.get(name)! }, (_, at) => `${name}[${at}]`);
    const vectors = [...widths.keys()].filter((name) => widths.get(name)! > 1);
    const names = [...widths.keys()].flatMap((name) => (vectors.includes(name) ? membersOf(name) : name));
    const schema = schemaOf(
      'shader',
      Object.fromEntries(names.map((name) => [name, 0])),
      Object.fromEntries(vectors.map((name) => [name, membersOf(name)])),
    );
    super(new EffectNumbers(schema, () => true), values);
    const accessors = Array.from(widths.keys(), (name): [string, PropertyDescriptor] => [
      name,
      { enumerable: true, get: () => this.numbers.get(name), set: (value) => this.numbers.assign(name, value) },
    ]);
    this.values = Object.seal(Object.defineProperties({}, Object.fromEntries(accessors))) as Record<Name, ShaderValue>;
    this.#program = programOf(wgsl, glsl, widths);
    fixFields<ShaderEffect<Name>>(this, 'Assign each of them', 'values');
  }

  /** @internal */
  apply(picture: Picture, workshop: Workshop): Pass {
    const vectors = [workshop.pixelRatio, ...Object.values(this.values)].map((value) =>
      [value, 0, 0, 0].flat().slice(0, 4),
    );
    return { program: this.#program, inputs: [picture], numbers: vectors.flat() as number[] };
  }
}

/**
 * An effect of your own: a function from a position, in the layer's CSS pixels, to a premultiplied colour.
 *
 * @example
 * shader({ wgsl: 'fn effect(at: vec2f) -> vec4f { return picture(at + vec2f(values.shift, 0)); }', values: { shift: 4 } });
 */
export function shader<Name extends string = never>(options: ShaderOptions<Name>): ShaderEffect<Name> {
  knownKeys(options, ['wgsl', 'glsl', 'values'], 'shader');
  const { wgsl, glsl = '', values = {} } = options;
  for (const [name, source] of Object.entries({ wgsl, glsl }))
    if (typeof source !== 'string') fail(`shader's ${name} must be its source as a string, not ${show(source)}.`);
  if (!isRecord(values) || Object.keys(values).length > MOST_VALUES)
    fail(`shader's values must be an object of at most ${MOST_VALUES} numbers or anims by name, not ${show(values)}.`);
  return new ShaderEffect(options);
}
