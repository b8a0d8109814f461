// Loops over tiles of values. The common operators have their own, in which the JIT can inline the operator.
import * as math from '../math/ops.js';
import { random } from '../math/random.js';
import { type Op, ops } from '../tape/operators.js';

type Tile = Float64Array;
export type Loop = (count: number, out: Tile, a: Tile, b: Tile, c: Tile, d: Tile, e: Tile) => void;

const subtract: Loop = (n, out, a, b) => {
  for (let i = 0; i < n; i++) out[i] = a[i] - b[i];
};

const OWN_LOOPS: Partial<Record<keyof typeof ops, Loop>> = {
  sub: subtract,
  since: subtract,
  add(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = a[i] + b[i];
  },
  mul(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
  },
  div(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = math.div(a[i], b[i]);
  },
  neg(n, out, a) {
    for (let i = 0; i < n; i++) out[i] = math.neg(a[i]);
  },
  abs(n, out, a) {
    for (let i = 0; i < n; i++) out[i] = math.abs(a[i]);
  },
  min(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = math.min(a[i], b[i]);
  },
  max(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = math.max(a[i], b[i]);
  },
  floor(n, out, a) {
    for (let i = 0; i < n; i++) out[i] = math.floor(a[i]);
  },
  mix(n, out, a, b, c) {
    for (let i = 0; i < n; i++) out[i] = math.mix(a[i], b[i], c[i]);
  },
  before(n, out, a, b, c) {
    for (let i = 0; i < n; i++) out[i] = math.before(a[i], b[i], c[i]);
  },
  progress(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = math.progress(a[i], b[i]);
  },
  instant(n, out, a, b) {
    out.fill(0, 0, n);
    for (let i = 0; i < n; i++) if (b[i] === 0) out[i] = math.instant(a[i], 0);
  },
  repeat(n, out, a) {
    for (let i = 0; i < n; i++) out[i] = math.repeat(a[i]);
  },
  reverse(n, out, a) {
    for (let i = 0; i < n; i++) out[i] = math.reverse(a[i]);
  },
  wrap(n, out, a, b, c) {
    for (let i = 0; i < n; i++) out[i] = math.wrap(a[i], b[i], c[i]);
  },
  random(n, out, a, b, c, d, e) {
    for (let i = 0; i < n; i++) out[i] = random(a[i], b[i], c[i], d[i], e[i]);
  },
};

/** Most tweens have ends that the whole batch shares. */
const mixShared: Loop = (n, out, starts, ends, c) => {
  const a = starts[0];
  const b = ends[0];
  for (let i = 0; i < n; i++) out[i] = math.mix(a, b, c[i]);
};

const beforeShared: Loop = (_, out, ages, early, late) => out.set(ages[0] < 0 ? early : late);

/** `varies` tells, for each argument, whether it differs between sprites. */
export function loopFor({ name, run }: Op, varies: readonly boolean[] = [true]): Loop {
  if (name === 'mix' && !varies[0] && !varies[1]) return mixShared;
  if (name === 'before' && !varies[0]) return beforeShared;
  return (
    OWN_LOOPS[name as keyof typeof ops] ??
    ((n, out, a, b, c, d, e) => {
      for (let i = 0; i < n; i++) out[i] = run!(a[i], b[i], c[i], d[i], e[i]);
    })
  );
}
