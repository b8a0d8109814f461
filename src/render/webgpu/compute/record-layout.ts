// Where the GPU keeps the records. They lie in blocks of 32 slots, and within a block each property is a column of 32 words.
//
// A large scene has only the columns that some sprite needs. With x, y, the colour and the material, a block is 128 words,
// and the y of slot 33 is word 128 + 32 + 1. Shaders are given each missing property as a constant, and do no work for it.
// A column is named by its property: `red` is the four bytes of the colour, and `alpha` is that byte again as a float.
// Far from the origin there are more, such as `xLow`, with what 32 bits lose of the pose.
import { DEFAULTS, POSE_PROPERTIES, Property, STORED } from '../../../scene/store/record.js';
import type { SceneData } from '../../../scene/store/scene-data.js';
import type { Shader } from '../device/fixed-kernels.js';
import { declareConstants } from '../device/wgsl.js';

export const BLOCK = 32;
export const COLOUR = Property.red;
/** The column of a property's low part is this much further on. */
export const LOWS = STORED;
/** With more, a page would not fit in one binding. */
const MOST_WORDS = 16;

/** A scene with no more slots has every column, so that no assignment makes it compile its shaders again. */
const SMALL_SCENE = 8192;

export const ALWAYS = (1 << Property.x) | (1 << Property.y) | (1 << COLOUR) | (1 << Property.material);
const ALL = (2 ** STORED - 1) & ~((1 << Property.green) | (1 << Property.blue));

const countBits = (bits: number): number => bits.toString(2).replaceAll('0', '').length;

const layouts = new Map<number, RecordLayout>();

export class RecordLayout {
  /** The words in a record. */
  readonly width: number;
  /** By property, where its column starts in a block. */
  readonly #offsets: number[];
  readonly #shaders = new Map<Shader, Shader>();

  /** `columns` has a bit for each. */
  constructor(readonly columns: number) {
    this.width = countBits(columns);
    this.#offsets = Array.from(
      { length: LOWS + POSE_PROPERTIES },
      (_, property) => BLOCK * countBits(columns & ((1 << property) - 1)),
    );
  }

  has(column: number): boolean {
    return (this.columns & (1 << column)) !== 0;
  }

  wordOf(slot: number, column: number): number {
    return (slot >> 5) * BLOCK * this.width + this.#offsets[column] + (slot & (BLOCK - 1));
  }

  bytesFor(slots: number): number {
    return 4 * BLOCK * this.width * Math.ceil(slots / BLOCK);
  }

  /** A shader that has `records`, with the functions that read them in this layout. */
  specialise(shader: Shader): Shader {
    if (!this.#shaders.has(shader)) this.#shaders.set(shader, { ...shader, code: this.declare(shader.code) });
    return this.#shaders.get(shader)!;
  }

  /** Declares `x_of(slot)` and the like. Code that asks for them also gets `set_x`, and `parent_x` from `parent_word`. */
  declare(code: string): string {
    const constants = declareConstants({ BLOCK, WIDTH: this.width, COLOUR_AT: this.#offsets[COLOUR] });
    const numbers = Object.entries(Property).filter(([, property]) => ALL & (1 << property) && property !== COLOUR);
    const lows = numbers.slice(0, POSE_PROPERTIES).map(([name, property]) => [`${name}Low`, LOWS + property] as const);
    const functions = [...numbers, ...lows].map(([name, property]) => {
      const at = `record_at(slot) + ${this.#offsets[property]}u`;
      const reader = (own: (name: string) => string, word: (at: string) => string): string => {
        const missing = name.startsWith('scaleY')
          ? `${own(name.replace('Y', 'X'))}(slot)`
          : property === Property.alpha
            ? `f32(${word('record_at(slot) + COLOUR_AT')} >> 24u) / 255.0`
            : `f32(${DEFAULTS[name as keyof typeof DEFAULTS] ?? 0})`;
        return `fn ${own(name)}(slot: u32) -> f32 { return ${this.has(property) ? `bitcast<f32>(${word(at)})` : missing}; }\n`;
      };
      const own = `const has_${name} = ${this.has(property)};${reader(
        (name) => `${name}_of`,
        (at) => `records[${at}]`,
      )}`;
      if (!code.includes('parent_word')) return own;
      const setter = `fn set_${name}(slot: u32, value: f32) { ${this.has(property) ? `records[${at}] = bitcast<u32>(value);` : ''} }\n`;
      return (
        own +
        setter +
        reader(
          (name) => `parent_${name}`,
          (at) => `parent_word(${at})`,
        )
      );
    });
    return constants + functions.join('') + code;
  }
}

function layoutOf(columns: number): RecordLayout {
  if (!layouts.has(columns)) layouts.set(columns, new RecordLayout(columns));
  return layouts.get(columns)!;
}

/** `unneeded` has bits for the columns that nothing would read. Columns are never taken away once a scene has been large. */
export function layoutFor(
  data: SceneData,
  unneeded: number,
  previous: RecordLayout | undefined,
  isFar: boolean,
): RecordLayout {
  const kept = previous && previous.columns !== ALL ? previous.columns & ALL : 0;
  if (!kept && !isFar && data.slotCount <= SMALL_SCENE) return layoutOf(ALL);
  const columns = ALWAYS | kept | (data.usedProperties & ALL & ~unneeded);
  if (!isFar) return layoutOf(columns);
  // Only a parent's angle and scales are multiplied by anything large. They come in as far as there is room.
  const [positions, angle, scales] = [3 << Property.x, 1 << Property.rot, 3 << Property.scaleX];
  const hasParents = data.hierarchy.parents.size > 0 || (previous?.columns ?? 0) >> (LOWS + Property.rot) > 0;
  const choices = hasParents ? [positions | scales | angle, positions | scales, positions] : [positions];
  return layoutOf(
    choices.map((lows) => columns | ((columns & lows) << LOWS)).find((all) => countBits(all) <= MOST_WORDS)!,
  );
}
