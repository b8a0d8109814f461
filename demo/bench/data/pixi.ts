import { pixi } from '../pixi.js';
import type { Contender } from '../workload.js';
import { makeTrips, momentOf } from './workload.js';

/** Each vehicle remembers its row, and searches only after a seek. Its heading changes only with its row. */
export function vehicles(count: number, seeks: boolean): Promise<Contender> {
  const { times, offsets, xs, ys } = makeTrips(count);
  const rows = new Int32Array(count).fill(-1);
  return pixi(count, { position: true, rotation: true }, (particles) => (now) => {
    const time = momentOf(now, seeks);
    for (let at = 0; at < count; at++) {
      const particle = particles[at];
      let row = rows[at];
      if (row < 0 || time < times[row] || time >= times[row + 1]) {
        row = offsets[at];
        for (let last = offsets[at + 1] - 2; row < last;) {
          const middle = (row + last + 1) >> 1;
          if (times[middle] <= time) row = middle;
          else last = middle - 1;
        }
        rows[at] = row;
        particle.rotation = Math.atan2(ys[row + 1] - ys[row], xs[row + 1] - xs[row]);
      }
      const share = Math.min((time - times[row]) / (times[row + 1] - times[row]), 1);
      particle.x = xs[row] + (xs[row + 1] - xs[row]) * share;
      particle.y = ys[row] + (ys[row + 1] - ys[row]) * share;
    }
  });
}
