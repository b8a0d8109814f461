// Where two ways of following meet. Each expected value is worked out by hand.
import { beforeEach, describe, expect, test } from 'vitest';
import {
  ago,
  AnimProxy,
  atBirth,
  calc,
  chain,
  Clock,
  each,
  type Emitter,
  heading,
  hold,
  index,
  keyframes,
  lerp,
  random,
  Scene,
  type Value,
  within,
} from 'leveret';
import { cpuReader, runFollowModel } from '../support/follow-model.js';

let scene: Scene;
let clock: Clock;
beforeEach(() => {
  clock = new Clock();
  scene = new Scene({ clock });
});

const rising = (rate: number) => lerp(0, rate, { startt: 0, dt: 1, extend: 'extrapolate' });

/** The x of each living particle, by place. It must be a whole number from −1 to 1,100. */
function xsOf(emitter: Emitter) {
  const xs: number[] = [];
  for (let x = -1; x <= 1100; x++)
    for (const place of within(emitter, { rect: [x - 0.01, -1e9, x + 0.01, 1e9] })) xs[place] = x;
  return xs;
}

describe('an assignment never changes what was born before it', () => {
  const stream = (props: object) => scene.emitter({ capacity: 9, life: 1000, rate: 0.05, ...props });

  test.each<[string, () => Value]>([
    ['a tween', () => lerp({ end: 0, dt: 50 })],
    ['a number', () => 500],
    ['a function', () => () => 500],
  ])('when an origin is given %s before the update', (_, next) => {
    const ship = scene.sprite({ x: lerp(0, 100, { dt: 100 }) });
    const emitter = stream({ origin: ship.attrgetter('xy') });
    clock.time = 100;
    ship.x = next();
    expect(xsOf(emitter)).toEqual([20, 40, 60, 80, 100]);
  });

  test('through a batch, a chosen sprite and an override, with no update between two assignments', () => {
    const ships = scene.spawn(2, { x: rising(1) });
    const emitters = [ships.at(1).attrgetter('x'), ships.attrgetter('x', 1)].map((x) => stream({ origin: [x, 0] }));
    clock.time = 40;
    ships.at(1).x = rising(2);
    clock.time = 80;
    ships.x = rising(3);
    clock.time = 120;
    expect(emitters.map(xsOf)).toEqual(Array(2).fill([20, 40, 120, 160, 300, 360]));
  });

  test('a number that glides gets there before an anim takes over', () => {
    const ship = scene.sprite();
    const emitter = stream({ origin: ship.attrgetter('xy') });
    clock.time = 40;
    ship.x = 10;
    ship.x = rising(5);
    clock.time = 60;
    expect(xsOf(emitter)).toEqual([5, 10, 300]);
  });

  test('atBirth of a heading', () => {
    const ship = scene.sprite({ y: rising(1) });
    const emitter = stream({ x: atBirth(heading(ship.attrgetter('xy'))) });
    clock.time = 40;
    ship.xy = [rising(-1), 0];
    clock.time = 60;
    expect(xsOf(emitter)).toEqual([90, 90, 180]);
  });

  test('atBirth that is assigned again, alone or beside its first use', () => {
    const aim = new AnimProxy(1);
    const born = atBirth(aim);
    const emitter = scene.emitter({ capacity: 9, life: 1000, x: born, y: born });
    for (aim.value of [1, 2]) emitter.burst(1);
    aim.value = 3;
    emitter.x = born.add(100);
    expect(xsOf(emitter)).toEqual([101, 102]);
    emitter.set({ x: atBirth(aim).add(200), y: 0 });
    emitter.burst(1);
    expect(xsOf(emitter)).toEqual([201, 202, 203]);
  });

  test('atBirth of an anim that starts again with the assignment', () => {
    const born = atBirth(lerp(0, 100, { dt: 100 }));
    const emitter = stream({ x: born });
    clock.time = 50;
    emitter.x = born.add(100);
    clock.time = 80;
    expect(xsOf(emitter)).toEqual([120, 140, 110, 130]);
  });
});

describe('an origin goes by place', () => {
  test('in its index, while its randoms are new for each particle', () => {
    const [byPlace, drawn] = [index.mul(10), random(0, 1000).floor()].map((x) =>
      scene.emitter({ capacity: 3, life: 1000, origin: [x, 0] }),
    );
    for (const emitter of [byPlace, drawn]) emitter.burst(3);
    const first = xsOf(drawn);
    for (const emitter of [byPlace, drawn]) emitter.burst(4);
    expect(xsOf(byPlace)).toEqual([0, 10, 20]);
    expect(xsOf(drawn).filter((x) => first.includes(x))).toEqual([]);
  });

  test('in a batch that it follows, with its randoms and overrides', () => {
    const guns = scene.spawn(3, { x: random(0, 900).floor() });
    const emitter = scene.emitter({ capacity: 3, life: 1000, origin: guns.attrgetter('xy') });
    guns.at(1).x = 1001;
    emitter.burst(7);
    const expected = [guns.at(0).x, 1001, guns.at(2).x];
    guns.at(1).x = 5;
    expect(xsOf(emitter)).toEqual(expected);
  });
});

describe('a kill keeps its victim on a rewound clock', () => {
  test.each<[string, (emitter: Emitter) => unknown, number[]]>([
    ['a burst', (emitter) => emitter.burst(1, [7, 0]), [7, 2]],
    ['a spell of births', (emitter) => ((emitter.rate = 0.1), (clock.time = 70), (emitter.rate = 0)), [0, 0, 2]],
  ])('when %s comes before it', (_, edit, survivors) => {
    const emitter = scene.emitter({ capacity: 9, life: 1000 });
    clock.time = 100;
    for (const x of [1, 2]) emitter.burst(1, [x, 0]);
    clock.time = 200;
    emitter.kill([0]);
    clock.time = 50;
    edit(emitter);
    clock.time = 300;
    expect(Object.values(xsOf(emitter))).toEqual(survivors);
  });

  test("a stream's particle too, unless it is never born", () => {
    const emitter = scene.emitter({ capacity: 9, life: 1000, rate: 0.02, origin: [rising(1), 0] });
    clock.time = 200;
    emitter.kill([2]);
    clock.time = 60;
    emitter.burst(2, [7, 0]);
    clock.time = 210;
    expect(Object.values(xsOf(emitter))).toEqual([50, 7, 7, 100, 200]);
    clock.time = 100;
    emitter.rate = 0.025;
    clock.time = 210;
    expect(Object.values(xsOf(emitter))).toEqual([50, 7, 7, 100, 140, 180]);
  });
});

describe('what followed something that is removed keeps its last value', () => {
  test('whatever its batch is assigned later', () => {
    const batch = scene.spawn(2, { x: index.add(3) });
    const followers = [batch.at(1).attrgetter('x'), batch.attrgetter('x', 1)].map((x) => scene.sprite({ x }));
    const paired = scene.spawn(2, { x: batch.attrgetter('x') });
    batch.at(1).remove();
    batch.x = 500;
    expect([...followers.map(({ x }) => x), ...paired.evaluate().x]).toEqual([4, 4, 500, 4]);
  });

  test('a heading too', () => {
    const motion = () => ({ x: rising(-1), y: chain(lerp(0, 10, { dt: 10 }), lerp({ end: 110, dt: 100 })) });
    const [sprite, some, all] = [scene.sprite(motion()), scene.spawn(2, motion()), scene.spawn(2, motion())];
    all.at(1).x = 0;
    const ofSprites = [sprite.attrgetter('xy'), some.at(1).attrgetter('xy'), some.attrgetter('xy', 1)];
    const arrows = ofSprites.map((xy) => scene.sprite({ rot: heading(xy) }));
    const ofBatch = scene.spawn(2, { rot: heading(all.attrgetter('xy')), x: all.attrgetter('x') });
    clock.time = 50;
    for (const gone of [sprite, some.at(1), all]) gone.remove();
    for (clock.time of [50, 999, 0]) {
      const { rot, x } = ofBatch.evaluate();
      expect([...arrows.map((arrow) => arrow.rot), ...rot, ...x].map(Math.round)).toEqual([
        135, 135, 135, 135, 90, -50, 0,
      ]);
    }
  });
});

test('an override keeps its past and its heading, whatever its kind', () => {
  const pull = new AnimProxy(rising(3), { clock });
  const batch = scene.spawn(6, { x: rising(1) });
  const past = scene.spawn(6, { x: ago(batch.attrgetter('x'), 20), rot: heading([batch.attrgetter('x', index), 0]) });
  batch.at(1).x = chain(lerp(0, -40, { dt: 40 }), hold(100));
  batch.at(2).x = chain(lerp(0, 10, { dt: 10 }), lerp({ end: 50, dt: 20 }), hold(100));
  batch.at(3).x = keyframes([0, 40, 99]).through([80, 0, 0]);
  batch.at(4).x = pull;
  batch.at(5).x = lerp(0, 100, { dt: 100, easing: (p) => p * p });
  clock.time = 50;
  expect([[...past.evaluate().x], [...past.evaluate().rot]]).toEqual([
    [30, -30, 50, 20, 90, 9],
    [0, 180, 0, 180, 0, 0],
  ]);
  pull.value = rising(-2);
  expect([past.at(4).x, past.at(4).rot]).toEqual([-60, 180]);
});

test('overrides of more kinds than a kernel takes still give their present values', () => {
  const batch = scene.spawn(40);
  const follower = scene.spawn(40, { x: batch.attrgetter('x') });
  for (let at = 0, x = rising(1); at < 40; at++) batch.at(at).x = x = x.add(1);
  clock.time = 7;
  expect([...follower.evaluate().x]).toEqual(Array.from({ length: 40 }, (_, at) => 8 + at));
});

test('a tween with no start sets out from all 64 bits, and a removed batch leaves them', () => {
  const far = Float64Array.of(20_037_508.25, 20_037_510.75);
  const [batch, gone, overridden] = [
    scene.spawn(2, { x: each(far) }),
    scene.spawn(2, { x: each(far) }),
    scene.spawn(2),
  ];
  const follower = scene.spawn(2, { x: gone.attrgetter('x') });
  overridden.at(1).x = far[1];
  gone.remove();
  for (const target of [batch, overridden]) target.x = lerp({ end: 0, dt: 100 });
  expect([batch, overridden, follower].map((target) => target.at(1).x)).toEqual(Array(3).fill(far[1]));
});

test('a proxy that outlives a scene does not keep it', async () => {
  const proxy = new AnimProxy(1);
  const held = (() => {
    const doomed = new Scene();
    const sprite = doomed.sprite({ x: proxy, rot: heading([proxy, 0]) });
    doomed.spawn(2, { x: proxy, y: sprite.attrgetter('y') });
    doomed.emitter({ capacity: 1, life: 1, origin: [proxy, 0], x: atBirth(proxy) });
    doomed.update();
    return new WeakRef(doomed.data);
  })();
  await new Promise((resolve) => setTimeout(resolve));
  gc!();
  proxy.value = 2;
  expect(held.deref()).toBeUndefined();
});

test('the advice for an expression that is too large works, with per-sprite numbers too', () => {
  const step = (x: Value) => calc`${x} + 0.1 * ${x} * (1 - ${x}) + 0 * (${x} + ${x})`;
  const steps = (count: number, x: Value): Value => (count === 0 ? x : steps(count - 1, step(x)));
  expect(() => steps(5, each([0.5]))).toThrow(/hidden batch of the same size, and follow that with attrgetter/);
  const part = scene.spawn(1, { x: steps(3, each([0.5])), visible: false });
  let expected = 0.5;
  for (let nth = 0; nth < 5; nth++) expected += 0.1 * expected * (1 - expected);
  expect(scene.spawn(1, { x: steps(2, part.attrgetter('x')) }).at(0).x).toBeCloseTo(expected, 9);
});

test('random scenes of followers, origins and removals agree with a plain model', async () => {
  const first = Number(process.env.SEED ?? 1);
  let particles = 0;
  for (let seed = first; seed < first + Number(process.env.RUNS ?? 40); seed++) {
    const tally = await runFollowModel(cpuReader, seed, 200, 1 + (seed % 9));
    expect(tally.wrong).toEqual([]);
    particles += tally.particles;
  }
  expect(particles).toBeGreaterThan(1000);
});
