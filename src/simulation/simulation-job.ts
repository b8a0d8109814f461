// Runs one simulation for one scene on one device, and fills the tables that the scene's anims read.

import type { ProcessJob } from '../render/webgpu/compute/process-jobs.js';
import { Store } from '../render/webgpu/compute/store.js';
import { Commands } from '../render/webgpu/device/commands.js';
import { CpuStepper } from './cpu-stepper.js';
import { GpuStepper } from './gpu-stepper.js';
import type { History } from './history.js';
import type { Output } from './publisher.js';
import { Publisher, threadsFor, Ticks } from './publisher.js';

/** A frame takes at most this many instructions for all particles together: a millisecond or two on a laptop's GPU. */
const FRAME_BUDGET = 2 ** 30;
/** However few the particles, one thread's steps must not keep the driver waiting, nor their rows the main thread. */
const THREAD_BUDGET = 2 ** 15;
const MOST_DISPATCHES = 32;

/** What a job needs of its simulation. */
export interface Simulated {
  readonly history: History;
  readonly outputs: readonly Output[];
  readonly ticks: Ticks;
  /** True if its state is to be worked out on the CPU. */
  readonly prefersCpu: boolean;
  readonly twin: CpuStepper;
  depth(this: void): number;
  runOnCpu(): boolean;
}

export class SimulationJob implements ProcessJob {
  readonly #stepper: GpuStepper;
  readonly #publisher: Publisher;
  #onCpu: boolean;
  #outputs: readonly Output[] = [];
  #share = 1;
  /** What the tables were last filled from, and whether they have to be again. */
  #shown = '';
  #isStale = false;

  constructor(
    readonly simulated: Simulated,
    readonly store: Store,
  ) {
    const { history, depth, prefersCpu } = simulated;
    this.#stepper = new GpuStepper(history, store, depth);
    this.#publisher = new Publisher(store);
    this.#onCpu =
      prefersCpu ||
      history.stateBytes > store.gpu.memory.maxBinding ||
      threadsFor(history.setting.count) > store.gpu.maxThreads;
  }

  plan(): boolean {
    const { simulated } = this;
    const { history } = simulated;
    const heap = this.store.data.tables;
    history.update();
    this.#onCpu ||= history.needsCpu || this.#stepper.hasFailed;
    const { moment } = history;
    const budget = Math.min(THREAD_BUDGET, FRAME_BUDGET / history.setting.count);
    const isBehind = this.#onCpu
      ? simulated.runOnCpu()
      : !this.#stepper.moveTo(moment, simulated.depth(), budget, MOST_DISPATCHES);
    if (this.#stepper.hasFailed && !this.#onCpu) return this.plan();
    this.#share = isBehind ? 1 : moment.share;
    this.#outputs = simulated.outputs.filter(({ table }) => heap.computed.has(table));
    const places = this.#outputs.map(({ table }) => heap.serialOf(table));
    const shown = [this.#onCpu, (this.#onCpu ? simulated.twin : this.#stepper).moves, this.#share, ...places].join();
    this.#isStale = shown !== this.#shown;
    this.#shown = shown;
    if (this.#isStale) simulated.ticks.tick();
    return isBehind;
  }

  record(commands: Commands): void {
    const { store, simulated } = this;
    const stepper = this.#stepper;
    const { count, names } = simulated.history.setting;
    stepper.record(commands);
    if (!this.#isStale) return;
    if (!this.#onCpu) {
      const blend = { ages: names.length * count, held: stepper.held, share: this.#share };
      return this.#publisher.publish(commands, this.#outputs, stepper.ring, blend, stepper.turn);
    }
    const values = new Float32Array(count);
    for (const { table } of this.#outputs) {
      for (let index = 0; index < count; index++) values[index] = table.valueAt(index);
      store.tables.write(store.data.tables.offsetOf(table), new Uint32Array(values.buffer), false);
      store.gpu.cpuEvaluated += count;
    }
  }

  destroy(): void {
    this.#stepper.destroy();
    this.#publisher.destroy();
  }
}
