import { Table } from '../../compiler/math/table.js';
import { TapeBuilder } from '../../compiler/tape/builder.js';
import { choose } from '../../compiler/tape/idioms.js';
import { ops } from '../../compiler/tape/operators.js';
import type { Reg } from '../../compiler/tape/shape.js';
import { TableHeap } from '../store/table-heap.js';
import { Schedule } from './schedule.js';

/** The particles that `kill` has ended. Each place in the capacity has the serial of its latest victim, and the time. */
export class Kills {
  readonly table: Table;
  #highestSerial = -1;

  constructor(
    readonly capacity: number,
    readonly heap: TableHeap,
  ) {
    this.table = new Table(new Float64Array(2 * capacity).fill(-1));
  }

  /** A particle that is dead already keeps its time. */
  add(serial: number, time: number): void {
    const { data } = this.table;
    const at = 2 * (serial % this.capacity);
    if (data[at] === serial && data[at + 1] <= time) return;
    data.set([serial, time], at);
    this.#highestSerial = Math.max(this.#highestSerial, serial);
    this.heap.changed(this.table, at, at + 2);
  }

  forgetAfter(time: number): void {
    this.#take((_, killedAt) => killedAt > time);
  }

  /** Runs an edit of the schedule after `time`. That renumbers the later particles, so their kills are moved along with them. */
  keepVictims(schedule: Schedule<unknown>, time: number, edit: () => void): void {
    const first = schedule.bornBy(time);
    if (first > this.#highestSerial) return edit();
    const victims = this.#take((serial) => serial >= first).map(({ serial, time }) => ({
      find: schedule.tracker(serial),
      time,
    }));
    edit();
    for (const victim of victims) {
      const serial = victim.find();
      if (serial !== undefined) this.add(serial, victim.time);
    }
  }

  /** How long the particle with this serial and place has yet to live, if that would be `remaining` with no kill. */
  emitRemaining(tape: TapeBuilder, serial: Reg, place: Reg, remaining: Reg): Reg {
    const at = tape.op(ops.add, place, place);
    const isOther = tape.op(ops.since, tape.field(this.table, at), serial);
    const untilKill = tape.op(ops.since, tape.field(this.table, at, 1), tape.op(ops.now));
    return choose(tape, isOther, remaining, tape.op(ops.min, remaining, untilKill));
  }

  /** Removes the kills that pass the test, and returns them by serial. */
  #take(passes: (serial: number, time: number) => boolean): { serial: number; time: number }[] {
    const { data } = this.table;
    const taken = [];
    for (let at = 0; at < data.length; at += 2) {
      if (data[at] < 0 || !passes(data[at], data[at + 1])) continue;
      taken.push({ serial: data[at], time: data[at + 1] });
      data[at] = -1;
      this.heap.changed(this.table, at, at + 1);
    }
    return taken.sort((a, b) => a.serial - b.serial);
  }
}
