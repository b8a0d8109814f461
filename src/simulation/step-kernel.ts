import type { Column } from '../compiler/tape/binding.js';
import { ops } from '../compiler/tape/operators.js';
import { Trait } from '../compiler/tape/shape.js';
import { ExpressionWriter, type Leaf } from '../render/webgpu/compute/expressions.js';
import { LeafWriter } from '../render/webgpu/compute/leaf-writer.js';
import { declareConstants, fill } from '../render/webgpu/device/wgsl.js';
import { PARTICLES_A_THREAD } from './publisher.js';
import { StepProgram } from './step-program.js';

// Writes a step's program as WGSL. One kernel takes one step or many, so live play and a replay give the same bits.
import frame from '../../shaders/simulation/step.wgsl?raw';

export interface StepKernel {
  readonly wgsl: string;
  /** The words in one step's row. */
  readonly stride: number;
  readonly numbers: LeafWriter;
  readonly addresses: readonly Leaf[];
}

const kernels = /* @__PURE__ */ new WeakMap<StepProgram, StepKernel>();

function write({ tape, roots, state, sources }: StepProgram): StepKernel {
  const names = state.slice(0, -1).map((_, name) => name);
  const writer = new ExpressionWriter(tape.shape.code, {
    varying: Trait.sprite,
    firstWord: 0,
    word: (at) => `job[row + ${at >> 2}u].${'xyzw'[at & 3]}`,
    isWideColumn: () => false,
    column(reg) {
      const name = state.indexOf(tape.inputs[tape.shape.code[reg].imm] as Column);
      return name < names.length ? `state${name}` : 'f32(i32(age))';
    },
  });
  const results = roots.map((root) => writer.narrow(root));
  const { code, leaves, head } = writer;
  const changes: boolean[] = [];
  for (const { op, args, imm } of code)
    changes.push(op === ops.now || (op === ops.param && imm <= sources.length) || args.some((arg) => changes[arg]));
  const wgsl = fill(frame, {
    names: `${names.length}u`,
    fixed: head.filter((_, at) => !changes[leaves[at].reg]),
    changing: head.filter((_, at) => changes[leaves[at].reg]),
    loads: names.map((name) => `var state${name} = bitcast<f32>(data[${name}u * count + index]);`),
    values: writer.lines,
    assignments: names.map((name) => `state${name} = ${results[name]};`),
    restarts: results[names.length],
    jumps: results[names.length + 1],
    stores: names.map((name) => `records[${name}u * count + index] = bitcast<u32>(state${name});`),
  });
  return {
    wgsl: declareConstants({ PARTICLES_A_THREAD }) + [...writer.libraries].join('') + wgsl,
    stride: 4 * Math.max(1, Math.ceil(writer.words / 4)),
    numbers: new LeafWriter(
      code,
      leaves.filter(({ form }) => form !== 'address'),
    ),
    addresses: leaves.filter(({ form }) => form === 'address'),
  };
}

export function kernelOf(program: StepProgram): StepKernel {
  if (!kernels.has(program)) kernels.set(program, write(program));
  return kernels.get(program)!;
}
