import { Anim, Written } from '../anim/anim.js';
import { knownKeys, whole } from '../base/check.js';
import { fail, show } from '../base/error.js';
import { ops } from '../compiler/tape/operators.js';
import type { GpuProcess, ProcessJob } from '../render/webgpu/compute/process-jobs.js';
import { Store } from '../render/webgpu/compute/store.js';
import { BufferUsage } from '../render/webgpu/device/memory.js';
import { ComputedTable } from '../scene/store/process.js';
import { defineRead, type Output, Publisher, Ticks } from './publisher.js';

/** The options of `gpuColumn`, in bytes. */
export interface GpuColumnOptions {
  /** Where the first sprite's number is. Default 0. */
  offset?: number;
  /** From one sprite's number to the next. Default 4. */
  stride?: number;
}

const READ_COLUMN = /* @__PURE__ */ defineRead('gpu_column');

function refuseCpu(): never {
  fail(
    "A gpuColumn's numbers are only on the GPU, so the CPU can't evaluate what depends on them. Use renderer.read, on WebGPU.",
  );
}

/** Copies a user's floats into a table in each frame. */
class BufferCopy implements GpuProcess {
  readonly ticks = new Ticks('a gpuColumn');
  readonly output: Output;

  constructor(
    readonly buffer: GPUBuffer,
    first: number,
    stride: number,
    count: number,
  ) {
    this.output = { table: new ComputedTable(this, count, refuseCpu), first, stride, isChange: false };
  }

  update(): void {}

  runOnCpu(): never {
    refuseCpu();
  }

  open(store: Store): ProcessJob {
    const { maxBinding } = store.gpu.memory;
    if (this.buffer.size > maxBinding)
      fail(`A gpuColumn's buffer has ${this.buffer.size} bytes, but this device binds only ${maxBinding}. Split it.`);
    const publisher = new Publisher(store);
    return {
      plan: () => (this.ticks.tick(), false),
      record: (commands) => publisher.publish(commands, [this.output], [this.buffer], { ages: 0, held: 1, share: 1 }),
      destroy: () => publisher.destroy(),
    };
  }
}

/**
 * A number for each sprite of a batch, from your own buffer of 32-bit floats on the renderer's device.
 * It is read in each frame, with no trip through the CPU.
 *
 * @example
 * scene.spawn(count, { x: gpuColumn(points, { stride: 8 }), y: gpuColumn(points, { offset: 4, stride: 8 }) });
 */
export function gpuColumn(buffer: GPUBuffer, options: GpuColumnOptions = {}): Anim {
  if (typeof (buffer as Partial<GPUBuffer> | null)?.mapAsync !== 'function')
    fail(`gpuColumn takes a GPUBuffer, not ${show(buffer)}. For an array, use each().`);
  if (!(buffer.usage & BufferUsage.storage))
    fail(`gpuColumn's buffer has usage ${buffer.usage}. Create it with STORAGE.`);
  knownKeys(options, ['offset', 'stride'], 'gpuColumn');
  const [offset, stride] = [
    whole(options.offset ?? 0, "gpuColumn's offset", 0),
    whole(options.stride ?? 4, "gpuColumn's stride", 4),
  ];
  if (offset % 4 || stride % 4)
    fail(`gpuColumn's offset is ${offset} and its stride ${stride}. They count bytes, so give multiples of 4.`);
  const anim: Anim = new Written([], (lowering) =>
    lowering.once(anim, () => {
      const { tape } = lowering;
      const count = lowering.fixedCount('gpuColumn()');
      const needed = offset + (count - 1) * stride + 4;
      if (needed > buffer.size)
        fail(
          `${lowering.label} has ${count} sprites, which need ${needed} bytes, but gpuColumn's buffer has ${buffer.size}. Make it larger.`,
        );
      const { output, ticks } = new BufferCopy(buffer, offset / 4, stride / 4, count);
      return tape.op(
        READ_COLUMN,
        tape.input(ops.table, output.table),
        tape.op(ops.index),
        tape.input(ops.source, ticks),
      );
    }),
  );
  return anim;
}
