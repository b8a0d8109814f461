// What lies behind a `Simulation`: its history, the tables that anims follow, and the CPU twins that answer reads.
import { fail } from '../base/error.js';
import { limits } from '../base/limits.js';
import { revision } from '../base/revision.js';
import { pass } from '../compiler/cpu/pass.js';
import { Table } from '../compiler/math/table.js';
import { TapeBuilder } from '../compiler/tape/builder.js';
import { ops } from '../compiler/tape/operators.js';
import type { GpuProcess, ProcessJob } from '../render/webgpu/compute/process-jobs.js';
import { Store } from '../render/webgpu/compute/store.js';
import { BatchProperty } from '../scene/state/batch-property.js';
import { ComputedTable } from '../scene/store/process.js';
import { CpuStepper } from './cpu-stepper.js';
import type { History } from './history.js';
import { defineRead, type Output, Ticks } from './publisher.js';
import { type Simulated, SimulationJob } from './simulation-job.js';

/** A frame on the CPU takes about this many instructions: some tens of milliseconds. */
const FRAME_BUDGET = 2 ** 24;
/** A particle that is stepped alone costs as much as this many in a tile. */
const ALONE = 16;
const MOST_LONE_TWINS = 256;

const CHANGE = /* @__PURE__ */ defineRead('simulated_change');
const VALUE = /* @__PURE__ */ defineRead('simulated', (tape, table, [, index, ticks]) => {
  const { process } = table as ComputedTable;
  const state = process as SimulationState;
  const change = tape.op(CHANGE, tape.input(ops.table, state.changesOf(table)), index, ticks);
  return tape.op(ops.mul, change, tape.param(1 / state.history.setting.dt));
});

export class SimulationState implements GpuProcess, Simulated {
  readonly outputs: Output[];
  readonly properties: readonly BatchProperty[];
  readonly ticks = new Ticks('a simulation');
  /** For all particles. It takes no memory until it runs. */
  readonly twin: CpuStepper;
  readonly #loneTwins = new Map<number, CpuStepper>();
  /** The pass in which the twin is shown as it is, and the revision for which it has arrived. */
  #shownIn = -1;
  #arrivedAt = -1;
  #share = 1;
  /** What lone particles have cost since the revision last changed. */
  #spent = { revision: -1, work: 0 };

  constructor(
    readonly history: History,
    readonly prefersCpu: boolean,
  ) {
    const { names, count, clock } = history.setting;
    this.twin = new CpuStepper(history, 0, count, this.depth);
    this.outputs = names.map((_, name) => {
      const table = new ComputedTable(this, count, (index) => this.#twinFor(index).valueAt(name, index, this.#share));
      return { table, first: name * count, stride: 1, isChange: false };
    });
    this.properties = this.outputs.map(({ table }, name) => {
      const tape = new TapeBuilder();
      const value = tape.op(
        VALUE,
        tape.input(ops.table, table),
        tape.op(ops.index),
        tape.input(ops.source, this.ticks),
      );
      const property = new BatchProperty(`simulation.${names[name]}`, clock, count, 0);
      property.hold(tape.bind(value));
      return property;
    });
  }

  /** How many consecutive states are needed. */
  readonly depth = (): number => (this.outputs.length > this.properties.length ? 3 : 2);

  /** The table of how much a name changes in a step, which `heading` goes by. */
  changesOf(values: Table): ComputedTable {
    const { first } = this.outputs.find(({ table }) => table === values)!;
    const { count } = this.history.setting;
    const name = this.outputs.findIndex(({ table }) => table === values);
    const known = this.outputs.find((output) => output.isChange && output.first === first);
    if (known) return known.table;
    const table = new ComputedTable(this, count, (index) => this.#twinFor(index).changeAt(name, index));
    this.outputs.push({ table, first, stride: 1, isChange: true });
    this.#arrivedAt = -1;
    return table;
  }

  update(): void {
    this.history.update();
  }

  open(store: Store): ProcessJob {
    return new SimulationJob(this, store);
  }

  runOnCpu(): boolean {
    const { history } = this;
    history.update();
    const { moment } = history;
    const arrived = this.twin.moveTo(moment, this.depth(), FRAME_BUDGET / Math.max(history.setting.count, 512));
    this.#share = arrived ? moment.share : 1;
    this.#shownIn = pass.number;
    // What is worked out from a state that is behind must not outlast the pass, like what comes from a function.
    if (!arrived) pass.calls++;
    return !arrived;
  }

  /** A twin that has this particle at the clock's time. One particle runs alone, until so many have that all would cost little more. */
  #twinFor(index: number): CpuStepper {
    const { history, twin } = this;
    if (this.#shownIn === pass.number || this.#arrivedAt === revision.count) return twin;
    history.update();
    const { moment } = history;
    const depth = this.depth();
    this.#share = moment.share;
    if (this.#spent.revision !== revision.count) this.#spent = { revision: revision.count, work: 0 };
    const lone = this.#loneTwins.get(index) ?? new CpuStepper(history, index, 1, this.depth);
    const [all, alone] = [
      history.setting.count * twin.distanceTo(moment, depth),
      ALONE * lone.distanceTo(moment, depth),
    ];
    const runsAll = (this.#spent.work += alone) >= Math.min(all / 8, limits.simulationRead / 8);
    if ((runsAll ? Math.max(all, ALONE * twin.distanceTo(moment, depth)) : alone) > limits.simulationRead)
      fail(
        `This read would have the CPU take ${twin.distanceTo(moment, depth)} steps of a simulation of ${history.setting.count} particles, past the limit of ${limits.simulationRead} in all. Use renderer.read, or set the clock nearer.`,
      );
    (runsAll ? twin : lone).moveTo(moment, depth);
    if (runsAll) this.#arrivedAt = revision.count;
    else if (this.#loneTwins.set(index, lone).size > MOST_LONE_TWINS)
      this.#loneTwins.delete(this.#loneTwins.keys().next().value!);
    return runsAll ? twin : lone;
  }
}
