// Random changes to a dataset, and the same to a plain Map of rows. The batches must show what the Map says.

import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

const [LINGER, HISTORY, LAG, GLIDE, DELAY, FADE, TRAIL] = [120, 3, 50, 200, 30, 100, 3];

type Curve = (time: number) => number;

interface Row {
  a: number;
  b: number;
  deletedAt?: number;
  glide: Curve;
  /** The delayed glide: the one that is under way, and the latest. */
  delayed: { earlier: Curve; latest: Curve; start: number };
  presence: Curve;
  samples: [number, number][];
  override?: number;
  hidden?: boolean;
  label?: L.Sprite;
}

const tween =
  (from: number, to: number, start: number, dt: number, ease = (p: number) => p): Curve =>
  (time) =>
    from + (to - from) * ease(Math.min(1, Math.max(0, (time - start) / dt)));

function through(samples: Row['samples'], time: number) {
  const next = samples.findIndex(([at]) => at > time);
  if (next <= 0) return samples.at(next)![1];
  const [[t0, v0], [t1, v1]] = [samples[next - 1], samples[next]];
  return v0 + ((v1 - v0) * (time - t0)) / (t1 - t0);
}

export interface Looker {
  read(scene: L.Scene, batch: L.Batch): Promise<L.SpriteValues> | L.SpriteValues;
  within(scene: L.Scene, batch: L.Batch, region: L.Region): Promise<Uint32Array> | Uint32Array;
  /** Is called now and then. */
  disturb?(scene: L.Scene, round: number): unknown;
}

export const onCpu: Looker = {
  read: (_, batch) => batch.evaluate(),
  within: (_, batch, region) => L.within(batch, region),
};

/** `crowd` is the most keys that a round uses. Returns what was wrong, and counts of what was tried. */
export async function runDatasetModel(looker: Looker, seed: number, rounds: number, crowd: number, epoch = 0) {
  const next = seeded(seed);
  const whole = (below: number) => Math.floor(next() * below);
  const clock = new L.Clock();
  clock.time = epoch;
  const scene = new L.Scene({ clock });
  const data = L.dataset(scene, { a: 7, b: 0 }, { linger: LINGER, history: HISTORY });
  const track = data.track('b', { lag: LAG });
  const main = scene.spawn(data, {
    x: data.column('a'),
    y: data.glide('a', { dt: GLIDE, easing: 'in_quad' }),
    scaleX: data.glide('a', { dt: data.column('b').add(1), delay: DELAY }),
    scaleY: data.presence(FADE),
    z: track,
  });
  scene.sprite();
  const child = scene.spawn(data, { parent: main, x: 1000, y: main.attrgetter('x').neg(), scale: 0 });
  const trail = scene.spawn(data.repeat(TRAIL), {
    x: L.ago(track, L.index.mod(TRAIL).mul(40)),
    y: main.attrgetter('x'),
  });
  const rows = new Map<L.Key, Row>();
  const indices = new Map<L.Key, number>();
  const tally = { wrong: [] as string[], compared: 0, returned: 0, reused: 0, late: 0 };
  const used = new Set<number>();

  const expire = () => {
    for (const [key, row] of rows) {
      if (!(row.deletedAt! + LINGER <= clock.time)) continue;
      rows.delete(key);
      indices.delete(key);
      if (row.label?.removed === false) tally.wrong.push(`the label of ${key} outlived it`);
    }
  };
  const remove = (key: L.Key, row = rows.get(key)) => {
    if (!row || row.deletedAt !== undefined) return;
    row.deletedAt = clock.time;
    row.presence = tween(row.presence(clock.time), 0, clock.time, FADE);
  };
  const put = (key: L.Key, a: number | undefined, b: number | undefined, time: number) => {
    const now = clock.time;
    const row = rows.get(key);
    if (!row) {
      const still = () => a ?? 7;
      const delayed = { earlier: still, latest: still, start: now };
      rows.set(key, {
        a: still(),
        b: b ?? 0,
        glide: still,
        delayed,
        presence: tween(0, 1, now, FADE),
        samples: [[time, b ?? 0]],
      });
      indices.set(key, data.indexOf(key));
      if (used.has(data.indexOf(key))) tally.reused++;
      return void used.add(data.indexOf(key));
    }
    if (row.deletedAt !== undefined) {
      [row.deletedAt, row.presence] = [undefined, tween(row.presence(now), 1, now, FADE)];
      tally.returned++;
    }
    if (b !== undefined) {
      if (time < row.samples.at(-1)![0]) tally.late++;
      const others = row.samples.filter(([at]) => at !== time);
      row.samples = [...others, [time, (row.b = b)] as [number, number]].sort((p, q) => p[0] - q[0]).slice(-HISTORY);
    }
    if (a === undefined || a === row.a) return;
    row.glide = tween(row.glide(now), (row.a = a), now, GLIDE, (p) => p * p);
    const earlier = row.delayed.start <= now ? row.delayed.latest : row.delayed.earlier;
    row.delayed = { earlier, latest: tween(earlier(now + DELAY), a, now + DELAY, row.b + 1), start: now + DELAY };
  };

  const change = (most: number) => {
    const names = Array.from({ length: whole(most) }, () => whole(most));
    const keys = [...new Set(names)].map((n) => (n === 0 ? '__proto__' : [n, `${n - 1}`, BigInt(n - 2)][n % 3]));
    const [a, b] = [0, 1].map(() => (next() < 0.8 ? keys.map(() => 20 * whole(9)) : undefined));
    const time = keys.map(() => clock.time + 30 * (whole(5) - 3));
    const kind = (['put', 'put', 'join', 'delete'] as const)[whole(4)];
    if (kind === 'delete') {
      data.delete(keys);
      return keys.forEach((key) => remove(key));
    }
    data[kind](keys, { ...(a && { a }), ...(b && { b }) }, { time });
    if (kind === 'join') for (const key of rows.keys()) if (!keys.includes(key)) remove(key);
    keys.forEach((key, at) => put(key, a?.[at], b?.[at], time[at]));
  };
  const meddle = () => {
    const [key, row] = [...rows][whole(rows.size)] ?? [];
    if (!row || row.hidden) return;
    const sprite = main.at(indices.get(key!)!);
    if (next() < 0.4) sprite.x = row.override = 500 + whole(9);
    else if (next() < 0.5) row.label ??= scene.sprite({ parent: sprite });
    else [sprite.visible, row.hidden] = [false, true];
  };

  const compare = async (round: number) => {
    const now = clock.time;
    const [own, children, trails] = [
      await looker.read(scene, main),
      await looker.read(scene, child),
      await looker.read(scene, trail),
    ];
    const check = (what: string, found: unknown, expected: unknown) => {
      tally.compared++;
      if (found !== expected && !(Math.abs(Number(found) - Number(expected)) < 0.01))
        tally.wrong.push(`round ${round}, ${what}: ${String(found)} and not ${String(expected)}`);
    };
    for (const [key, row] of rows) {
      const [at, x, { earlier, latest, start }] = [indices.get(key)!, row.override ?? row.a, row.delayed];
      const isLive = row.deletedAt === undefined;
      check('index', data.indexOf(key), isLive ? at : -1);
      check('key', data.keyAt(at) === key, true);
      check('get', data.get(key)?.b, isLive ? row.b : undefined);
      check('column', own.x[at], x);
      check('glide', own.y[at], row.glide(now));
      check('delayed glide', own.scaleX[at], (now < start ? earlier : latest)(now));
      check('presence', own.scaleY[at], row.presence(now));
      check('track', own.z[at], through(row.samples, now - LAG));
      check('follower', children.y[at], -x);
      for (let nth = 0; nth < TRAIL; nth++) {
        check('trail', trails.x[TRAIL * at + nth], through(row.samples, now - LAG - 40 * nth));
        check('repeated follower', trails.y[TRAIL * at + nth], x);
      }
    }
    const shown = [...rows].filter(([, { hidden }]) => !hidden).map(([key]) => indices.get(key)!);
    for (const batch of [main, child]) {
      const found = await looker.within(scene, batch, { rect: [-1e6, -1e6, 1e6, 1e6] });
      check('within', `(${found.join()})`, `(${shown.sort((p, q) => p - q).join()})`);
    }
    check('size', data.size, [...rows.values()].filter(({ deletedAt }) => deletedAt === undefined).length);
  };

  for (let round = 0; round < rounds; round++) {
    for (let edits = whole(3); edits >= 0; edits--) change(4 + (crowd * round) / rounds);
    meddle();
    clock.time += [0, 10, 30, 60, 150, -40][whole(6)];
    scene.update();
    expire();
    await looker.disturb?.(scene, round);
    await compare(round);
  }
  return { ...tally, wrong: tally.wrong.slice(0, 5), places: main.count };
}
