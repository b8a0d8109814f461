// The glue round a shape's expressions: one kind of kernel for a group of channels, one for a batch.
import curves from '../../shaders/curves.wgsl?raw';
import kernel from '../../shaders/kernel.wgsl?raw';
import operators from '../../shaders/ops.wgsl?raw';
import random from '../../shaders/random.wgsl?raw';
import table from '../../shaders/table.wgsl?raw';
import turn from '../../shaders/turn.wgsl?raw';
import wide from '../../shaders/wide.wgsl?raw';
import { FOLDS, Output, Property, RECORD_WORDS, TARGET_BITS, PROPERTY_MASK, Word, wordOf } from '../data/record.js';
import { MEMBER_SHIFT, TARGET_MASK } from '../data/channels.js';
import type { Tape } from '../tape/builder.js';
import { ops } from '../tape/op-table.js';
import { type Instruction, type Program, type Reg, Trait } from '../tape/shape.js';
import { ExpressionWriter, type Leaf } from './expressions.js';
import { LeafWriter } from './leaf-writer.js';

export const LIBRARY = turn + operators + wide + curves + random + table + kernel;

export const WORKGROUP = 64;
/** A batch's thread reads its job's numbers once for this many sprites. */
export const SPRITES_A_THREAD = 8;

/** What can change a value while the clock stands still. */
export const UNANNOUNCED = Trait.live | Trait.call;

/** A batch's job starts with its first slot in the page, and its first index in the batch. */
const BATCH_HEADER = 2;
/** A buffer of channels starts with the first channel to run and the channel to stop at. Each channel starts with its destination. */
export const CHANNELS_HEADER = 2;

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

function assemble(
  { code, leaves, words }: ExpressionWriter,
  recordWord: string,
  body: readonly string[],
): KernelSource {
  const wgsl = `
alias RecordWord = ${recordWord};
@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
${body.join('\n')}
}`;
  return { wgsl, code, leaves, words };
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

/** The job is a page's: the time in two words, then the page's first slot and its number of slots. */
export function channelKernel(programs: readonly Program[], outputs: readonly Output[]): KernelSource {
  const [program] = programs;
  return cached(program, `${programs.map(({ root }) => root).join()} ${outputs.join()}`, () => {
    const writer = new ExpressionWriter(program.shape.code, {
      varying: Trait.time | Trait.live,
      firstWord: 1,
      word: (at) => `data[channel + ${at}u]`,
      isWideColumn: () => false,
    });
    const values = programs.map(({ root }, member) => {
      const fold = FOLDS[outputs[member]];
      const stored = fold ? writer.derive(ops.fold, [root, ...fold.map((n) => writer.literal(n))]) : root;
      return outputs[member] === Output.source ? writer.wide(stored) : writer.narrow(stored);
    });
    const find = [
      `let slot = (destination >> ${TARGET_BITS}u) - job[0].z;`,
      'if (slot >= job[0].w) { return; }',
      `let property = destination & ${PROPERTY_MASK}u;`,
      `let record = slot * ${RECORD_WORDS}u;`,
    ];
    const word = `record + select(property, ${Word.material}u, property == ${Property.material}u)`;
    const store = {
      source: [`sources[destination] = wide_pack(${values[0]});`],
      word: values.map(
        (value, member) =>
          `if ((members & ${1 << member}u) != 0u) { records[${word} + ${member}u] = bitcast<u32>(${value}); }`,
      ),
      colour: [
        `let channels = pack4x8unorm(vec4f(${[...values, '0.0', '0.0', '0.0'].slice(0, 4).join(', ')}));`,
        `let shift = 8u * (property - ${Property.red}u);`,
        // The product moves each member's bit to its own byte.
        'let mask = (((members * 0x204081u) & 0x1010101u) * 0xffu) << shift;',
        // Another channel of this dispatch may be writing another channel of the same word.
        `atomicAnd(&records[record + ${Word.colour}u], ~mask);`,
        `atomicOr(&records[record + ${Word.colour}u], (channels << shift) & mask);`,
      ],
    }[outputs[0] === Output.source ? 'source' : outputs[0] === Output.colour ? 'colour' : 'word'];
    const body = [
      'if (data[0] + id.x >= data[1]) { return; }',
      `let channel = ${CHANNELS_HEADER}u + (data[0] + id.x) * ${writer.words}u;`,
      `let destination = data[channel] & ${TARGET_MASK}u;`,
      `let members = data[channel] >> ${MEMBER_SHIFT}u;`,
      ...(outputs[0] === Output.source ? [] : find),
      ...writer.head,
      ...writer.lines,
      ...store,
    ];
    return assemble(writer, outputs[0] === Output.colour ? 'atomic<u32>' : 'u32', body);
  });
}

/** Writes these properties of every sprite in a batch. The colours come all four or not at all. */
export function batchKernel(
  { shape, inputs }: Tape,
  roots: readonly Reg[],
  properties: readonly number[],
): BatchKernel {
  const isWide = inputs.map((input) => Number(input instanceof Float64Array));
  return cached(
    shape,
    `${properties.map((property) => `${property}:${roots[property]}`).join()} ${isWide.join('')}`,
    () => {
      const writer = new ExpressionWriter(shape.code, {
        varying: Trait.sprite,
        firstWord: BATCH_HEADER,
        word: (at) => `job[tile.x + ${at >> 2}u].${'xyzw'[at & 3]}`,
        isWideColumn: (reg) => isWide[shape.code[reg].imm] === 1,
      });
      const stores = properties.flatMap((property) => {
        const word = `records[record + ${wordOf(property)}u]`;
        if (wordOf(property) !== Word.colour) return `${word} = bitcast<u32>(${writer.narrow(roots[property])});`;
        if (property !== Property.red) return [];
        return `${word} = pack4x8unorm(vec4f(${roots
          .slice(property, property + 4)
          .map((root) => writer.narrow(root))
          .join(', ')}));`;
      });
      const body = [
        'let lanes = 1u << job[0].y;',
        'let lane = id.x & (lanes - 1u);',
        'if ((id.x >> job[0].y) >= job[0].z) { return; }',
        'let tile = job[job[0].x + (id.x >> job[0].y)];',
        ...writer.head,
        'let slot = job[tile.x].x;',
        'let first = job[tile.x].y;',
        // A thread's sprites lie a tile's lanes apart, so that reads coalesce.
        'for (var item = tile.y + lane; item < tile.z; item += lanes) {',
        `let record = (slot + item) * ${RECORD_WORDS}u;`,
        'let index = first + item;',
        ...writer.lines,
        ...stores,
        '}',
      ];
      return forBatches(assemble(writer, 'u32', body));
    },
  );
}

function forBatches(source: KernelSource): BatchKernel {
  const { code, leaves } = source;
  const has =
    (traits: number) =>
    ({ reg }: Leaf): boolean =>
      (code[reg].traits & traits) !== 0;
  const numbers = leaves.filter(({ form }) => form !== 'address');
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
