// Fills the frames in batch.wgsl and channel.wgsl with a shape's expressions: one frame for a group of channels, one for a batch.
import curves from '../../../../shaders/compiler/math/curves.wgsl?raw';
import operators from '../../../../shaders/compiler/math/ops.wgsl?raw';
import random from '../../../../shaders/compiler/math/random.wgsl?raw';
import table from '../../../../shaders/compiler/math/table.wgsl?raw';
import turn from '../../../../shaders/compiler/math/turn.wgsl?raw';
import wide from '../../../../shaders/compiler/math/wide.wgsl?raw';
import batchFrame from '../../../../shaders/render/webgpu/compute/batch.wgsl?raw';
import bindings from '../../../../shaders/render/webgpu/compute/bindings.wgsl?raw';
import channelFrame from '../../../../shaders/render/webgpu/compute/channel.wgsl?raw';
import storeColour from '../../../../shaders/render/webgpu/compute/store-colour.wgsl?raw';
import storeSource from '../../../../shaders/render/webgpu/compute/store-source.wgsl?raw';
import storeWords from '../../../../shaders/render/webgpu/compute/store-words.wgsl?raw';
import type { Tape } from '../../../compiler/tape/builder.js';
import { ops } from '../../../compiler/tape/operators.js';
import { isWide } from '../../../compiler/tape/roundable.js';
import { type Instruction, type Program, type Reg, Trait, UNANNOUNCED } from '../../../compiler/tape/shape.js';
import { MEMBER_SHIFT, TARGET_MASK } from '../../../scene/store/channels.js';
import { FOLDS, Output, POSE_PROPERTIES, Property, PROPERTY_MASK, TARGET_BITS } from '../../../scene/store/record.js';
import { declareConstants, fill, WORKGROUP } from '../device/wgsl.js';
import { ExpressionWriter, isAddress, type Leaf } from './expressions.js';
import { LeafWriter } from './leaf-writer.js';
import { ALWAYS, BLOCK, COLOUR, LOWS } from './record-layout.js';

/** A batch's thread reads its job's numbers once for this many sprites. */
export const SPRITES_A_THREAD = 8;

/** A batch's job starts with its first slot in the page, and its first index in the batch. */
const BATCH_HEADER = 2;
/** A buffer of channels starts with the first channel to run and the channel to stop at. Each channel starts with its destination. */
export const CHANNELS_HEADER = 2;

export const LIBRARY =
  declareConstants({
    WORKGROUP,
    BLOCK,
    COLOUR,
    ALPHA: Property.alpha,
    LOWS,
    TARGET_BITS,
    PROPERTY_MASK,
    TARGET_MASK,
    MEMBER_SHIFT,
    CHANNELS_HEADER,
  }) + [turn, operators, wide, curves, random, table, bindings].join('');

export interface KernelSource {
  readonly wgsl: string;
  /** The shape's instructions, and those derived from them. */
  readonly code: readonly Instruction[];
  readonly leaves: readonly Leaf[];
  /** The words in a batch's job, or in one channel. */
  readonly words: number;
}

export interface BatchKernel extends KernelSource {
  /** The instructions that it reads from a column. */
  readonly columns: readonly Reg[];
  /** The leaves that hold until the next assignment, and those that are worked out in each frame. */
  readonly fixed: LeafWriter;
  readonly changing: LeafWriter;
  readonly changingWords: readonly number[];
  readonly unannounced: boolean;
}

function assemble(frame: string, writer: ExpressionWriter, marks: Record<string, string | string[]>): KernelSource {
  const { code, leaves, words, head, lines, libraries } = writer;
  return {
    wgsl: [...libraries].join('') + fill(frame, { ...marks, leaves: head, values: lines }),
    code,
    leaves,
    words,
  };
}

const cache = new WeakMap<object, Map<string, KernelSource>>();

function cached<Source extends KernelSource>(owner: object, key: string, make: () => Source): Source {
  let sources = cache.get(owner);
  if (!sources) cache.set(owner, (sources = new Map()));
  if (!sources.has(key)) sources.set(key, make());
  return sources.get(key) as Source;
}

/** True if the time at which a channel's anim ends is a plain number. */
export function hasFixedEnd({ shape, end }: Program): boolean {
  return end >= 0 && !(shape.code[end].traits & (Trait.time | Trait.live | Trait.call));
}

export function channelKernel(programs: readonly Program[], outputs: readonly Output[], isFar: boolean): KernelSource {
  const [program] = programs;
  return cached(program, `${programs.map(({ root }) => root).join()} ${outputs.join()} ${isFar}`, () => {
    const writer = new ExpressionWriter(program.shape.code, {
      varying: Trait.time | Trait.live,
      firstWord: 1,
      word: (at) => `data[channel + ${at}u]`,
      isWideColumn: () => false,
    });
    // A group's channels may write any properties, so far from the origin all but the colours are exact.
    const isExact = isFar && outputs[0] !== Output.colour;
    writer.subtractsExactly = isExact;
    const values = programs.map(({ root }, member) => {
      const fold = FOLDS[outputs[member]];
      const stored = fold ? writer.derive(ops.fold, [root, ...fold.map((n) => writer.literal(n))]) : root;
      if (outputs[member] === Output.source) return isExact ? writer.exact(stored) : writer.wide(stored);
      return isExact ? `wide_split(${writer.exact(stored)})` : writer.narrow(stored);
    });
    const store = outputs[0] === Output.source ? storeSource : outputs[0] === Output.colour ? storeColour : storeWords;
    const floats = isExact
      ? `vec4f(${values[0]}, ${values[1] ?? 'vec2f()'}).xzyw`
      : `vec4f(${[...values, '0.0', '0.0', '0.0'].slice(0, 4).join(', ')})`;
    const results = store === storeSource ? values[0] : floats;
    return assemble(channelFrame + store, writer, { words: `${writer.words}u`, results });
  });
}

/** Writes these properties of every sprite in a batch. The colours come all four or not at all. */
export function batchKernel(
  { shape, inputs }: Tape,
  roots: readonly Reg[],
  properties: readonly number[],
  isFar: boolean,
): BatchKernel {
  const wideInputs = inputs.map((input) => Number(isWide(input, isFar)));
  return cached(
    shape,
    `${properties.map((property) => `${property}:${roots[property]}`).join()} ${wideInputs.join('')} ${isFar}`,
    () => {
      const writer = new ExpressionWriter(shape.code, {
        varying: Trait.sprite | Trait.computed,
        firstWord: BATCH_HEADER,
        word: (at) => `job[tile.x + ${at >> 2}u].${'xyzw'[at & 3]}`,
        isWideColumn: (reg) => wideInputs[shape.code[reg].imm] === 1,
      });
      const columns = properties.filter((property) => property !== Property.green && property !== Property.blue);
      const lows = isFar ? columns.filter((column) => column < POSE_PROPERTIES).map((column) => LOWS + column) : [];
      const offsets = [...columns, ...lows].map((column) => `let at${column} = column_at(columns, ${column}u);`);
      const store = (column: number, word: string): string => {
        const statement = `records[record + at${column}] = ${word};`;
        return ALWAYS & (1 << column) ? statement : `if (has_column(columns, ${column}u)) { ${statement} }`;
      };
      const stores = columns.map((column) => {
        writer.subtractsExactly = isFar && (column === Property.rot || column === Property.scaleX);
        if (column === COLOUR)
          return store(
            column,
            `pack4x8unorm(vec4f(${roots
              .slice(column, column + 4)
              .map((root) => writer.narrow(root))
              .join(', ')}))`,
          );
        // A batch's own angle and scales need no more than 32 bits.
        if (!isFar || column > Property.y)
          return (
            store(column, `bitcast<u32>(${writer.narrow(roots[column])})`) +
            (lows.includes(LOWS + column) ? store(LOWS + column, '0u') : '')
          );
        const split = `let split${column} = bitcast<vec2u>(wide_split(${writer.exact(roots[column])}));`;
        return split + store(column, `split${column}.x`) + store(LOWS + column, `split${column}.y`);
      });
      return forBatches(assemble(batchFrame, writer, { offsets, stores }));
    },
  );
}

function forBatches(source: KernelSource): BatchKernel {
  const { code, leaves } = source;
  const has =
    (traits: number) =>
    ({ reg }: Leaf): boolean =>
      (code[reg].traits & traits) !== 0;
  const numbers = leaves.filter((leaf) => !isAddress(leaf));
  const changing = numbers.filter(has(Trait.time | UNANNOUNCED));
  return {
    ...source,
    columns: leaves
      .filter(({ form }) => form === 'address')
      .filter(has(Trait.sprite))
      .map(({ reg }) => reg),
    fixed: new LeafWriter(
      code,
      numbers.filter((leaf) => !changing.includes(leaf)),
    ),
    changing: new LeafWriter(code, changing),
    changingWords: changing.flatMap(({ form, word }) =>
      form === 'wide' || form === 'split' ? [word, word + 1] : word,
    ),
    unannounced: changing.some(has(UNANNOUNCED)),
  };
}
