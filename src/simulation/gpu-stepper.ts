// A simulation's state on one device. Moving it only lists the work, which `record` then hands to a frame.
// The buffers are a cache: checkpoints are read back, and the history has the rest.
import { Table } from '../compiler/math/table.js';
import { ROWS_AT_ONCE } from '../render/webgpu/compute/leaf-writer.js';
import { Patches } from '../render/webgpu/compute/patches.js';
import { Store } from '../render/webgpu/compute/store.js';
import { floatBits } from '../render/webgpu/compute/words.js';
import { BindGroupCache } from '../render/webgpu/device/bindings.js';
import { Commands } from '../render/webgpu/device/commands.js';
import type { Kernel } from '../render/webgpu/device/kernels.js';
import { STORAGE } from '../render/webgpu/device/memory.js';
import { staged } from '../render/webgpu/draw/readback.js';
import type { History } from './history.js';
import type { Edit, Position, State } from './history.js';
import { threadsFor } from './publisher.js';
import { kernelOf } from './step-kernel.js';
import { StepProgram } from './step-program.js';
import { Stepper } from './stepper.js';

export class GpuStepper extends Stepper {
  /** Newest first. */
  readonly ring: GPUBuffer[] = [];
  /** Tells apart the orders of the ring, so that each keeps its bind groups. */
  turn = 0;
  /** True once a kernel has not compiled. Its state then means nothing. */
  hasFailed = false;
  #work: ((commands: Commands) => void)[] = [];
  /** One for each dispatch of a frame, since all their uploads land before the first of them runs. */
  readonly #jobs: { buffer: GPUBuffer; bindings: BindGroupCache[] }[] = [];
  #jobsUsed = 0;
  /** The programs of this frame's work and of the last that had any, whose kernels and tables are retained. */
  #programs = new Map<StepProgram, Kernel>();
  #used = new Set<StepProgram>();
  #isReading = false;

  constructor(
    history: History,
    readonly store: Store,
    readonly depth: () => number,
  ) {
    super(history, 'gpu');
  }

  record(commands: Commands): void {
    for (const work of this.#work) work(commands);
    this.#work = [];
    this.#jobsUsed = 0;
    if (this.#used.size > 0) this.#release();
  }

  destroy(): void {
    this.#used.clear();
    this.#release();
    for (const buffer of [...this.ring, ...this.#jobs.map(({ buffer }) => buffer)]) this.store.gpu.memory.free(buffer);
  }

  #release(): void {
    for (const [program, kernel] of this.#programs) {
      if (this.#used.has(program)) continue;
      this.store.gpu.kernels.release(kernel);
      this.store.data.tables.release(program.tape.inputs);
      this.#programs.delete(program);
    }
    this.#used = new Set();
  }

  #turn(): GPUBuffer {
    const { ring } = this;
    ring.unshift(
      ring.length < this.depth()
        ? this.store.gpu.memory.buffer('simulation.state', this.history.stateBytes, STORAGE)
        : ring.pop()!,
    );
    this.turn = (this.turn + 1) % ring.length;
    return ring[0];
  }

  protected load(state: State | undefined): void {
    const buffer = this.#turn();
    if (state) this.store.gpu.memory.write(buffer, 0, state);
  }

  protected advance(first: number, steps: number, program: StepProgram): void {
    const { gpu, tables, data } = this.store;
    if (!this.#programs.has(program)) {
      this.#programs.set(program, gpu.kernels.retain(tables.prelude + kernelOf(program).wgsl));
      data.tables.retain(program.tape.inputs);
    }
    this.#used.add(program);
    if ((this.hasFailed ||= this.#programs.get(program)!.failed)) return;
    const [before, after, turn, nth] = [this.ring[0], this.#turn(), this.turn, this.#jobsUsed++];
    this.#work.push((commands) => {
      const words = this.#rowsFor(first, steps, program);
      const buffer = gpu.memory.ensure(this.#jobs[nth]?.buffer, 'simulation.steps', words.byteLength, STORAGE);
      const { bindings } = (this.#jobs[nth] = { buffer, bindings: this.#jobs[nth]?.bindings ?? [] });
      gpu.memory.write(buffer, 0, words);
      const cache = (bindings[turn] ??= new BindGroupCache());
      const bound = cache.get(
        gpu.device,
        gpu.kernels.layout,
        buffer,
        after,
        before,
        this.store.sources,
        ...tables.buffers,
      );
      commands.dispatch(this.#programs.get(program)!.pipeline, bound, threadsFor(this.history.setting.count));
    });
  }

  /** `job` in step.wgsl. */
  #rowsFor(first: number, steps: number, program: StepProgram): Uint32Array<ArrayBuffer> {
    const { history } = this;
    const { params, inputs, shape } = program.tape;
    const { stride, numbers, addresses } = kernelOf(program);
    const words = new Uint32Array(4 + steps * stride);
    const rows = { params: new Float64Array(steps * params.length), paramCount: params.length, inputsAt: () => inputs };
    const times = new Float64Array(steps);
    words.set([history.setting.count, steps, stride / 4]);
    for (let row = 0; row < steps; row++) {
      rows.params.set(params, row * params.length);
      StepProgram.fill(
        rows.params,
        row * params.length,
        first + row,
        history.entryAt(history.indexOf(first + row))!.samples,
      );
      times[row] = history.timeOf(first + row);
      for (const { reg, word } of addresses)
        words[4 + row * stride + word] = this.store.data.tables.offsetOf(inputs[shape.code[reg].imm] as Table);
    }
    for (let row = 0; row < steps; row += ROWS_AT_ONCE)
      numbers.write(rows, row, Math.min(ROWS_AT_ONCE, steps - row), words, 4 + row * stride, stride, times);
    return words;
  }

  protected edit({ values, indices }: Edit): void {
    const { count, names } = this.history.setting;
    const [state] = this.ring;
    this.#work.push((commands) => {
      const patches = new Patches(this.store.gpu);
      const length = indices?.length ?? count;
      for (const [name, value] of values)
        for (let nth = 0; nth < length; nth++)
          patches.add(
            name * count + (indices?.[nth] ?? nth),
            floatBits(typeof value === 'number' ? value : value[nth]),
          );
      for (let nth = 0; nth < length; nth++) patches.add(names.length * count + (indices?.[nth] ?? nth), 1, 3);
      patches.record(commands, state);
      patches.destroy();
    });
  }

  protected save(position: Position): void {
    const { history, store } = this;
    const [state] = this.ring;
    if (this.#isReading || this.hasFailed) return;
    this.#isReading = true;
    this.#work.push((commands) => {
      // Kernels that can't reach all their tables are replaced in the next frame, and what they made is wrong.
      const isSound = !store.tables.isOutgrown;
      const collect = staged(
        store.gpu,
        history.stateBytes,
        (staging) => commands.encoder.copyBufferToBuffer(state, 0, staging, 0, history.stateBytes),
        (bytes) =>
          isSound && history.keep('gpu', { ...position, state: new Float32Array(bytes.slice(0, history.stateBytes)) }),
      );
      // The frame has been submitted by then. If the device has gone, there is only one checkpoint fewer.
      void Promise.all(store.gpu.kernels.compiling)
        .then(collect)
        .catch(() => undefined)
        .then(() => (this.#isReading = false));
    });
  }
}
