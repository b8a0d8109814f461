import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  Animable,
  AnimProxy,
  animSlot,
  chain,
  Clock,
  each,
  index,
  lerp,
  random,
  Scene,
  setTime,
  swizzle,
  wrap,
} from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
});

describe('sprites', () => {
  test('have defaults, swizzles and plain properties', () => {
    const sprite = scene.sprite();
    expect([sprite.xy, sprite.rot, sprite.scale, sprite.rgba, sprite.uv, sprite.frame]).toEqual([
      [0, 0],
      0,
      [1, 1],
      [1, 1, 1, 1],
      [0, 0],
      0,
    ]);
    expect([sprite.texture, sprite.size, sprite.anchor, sprite.z, sprite.blend, sprite.visible]).toEqual([
      undefined,
      [20, 20],
      [0.5, 0.5],
      0,
      'normal',
      true,
    ]);
    sprite.set({ scale: 2, rgb: [0.1, 0.2, 0.3], size: [3, 4], blend: 'add' });
    expect([sprite.scaleX, sprite.scaleY, sprite.green, sprite.size, sprite.blend]).toEqual([2, 2, 0.2, [3, 4], 'add']);
    expect(sprite.evaluate().blue).toEqual(Float32Array.of(0.3));
  });

  test('play again when the clock is rewound', () => {
    const sprite = scene.sprite({ x: lerp(0, 100, { dt: 100 }) });
    expect([500, 25].map((time) => (setTime(time), scene.update(), sprite.x))).toEqual([100, 25]);
  });

  test("throw once removed, and can't touch the sprite that takes their place", () => {
    const old = scene.sprite();
    old.remove();
    const fresh = scene.sprite({ x: 1 });
    for (const use of [
      () => old.x,
      () => (old.x = 5),
      () => (old.z = 1),
      () => old.attrgetter('x'),
      () => old.evaluate(),
    ]) {
      expect(use).toThrow(/removed/);
    }
    expect([fresh.x, old.removed, fresh.removed]).toEqual([1, true, false]);
  });

  test('that come and go in a scene that is never drawn leave nothing behind', () => {
    const churn = () => {
      for (let nth = 0; nth < 70_000; nth++)
        scene.sprite({ x: () => nth, y: chain(lerp(0, nth, { dt: 1 })), z: nth % 7, size: nth }).remove();
      gc!();
      return process.memoryUsage().heapUsed;
    };
    const before = churn();
    expect(churn() - before).toBeLessThan(8e6);
  });
});

describe('batches', () => {
  test('each is copied when assigned, and index counts from 0', () => {
    const numbers = [1, 2, 3];
    const column = each(numbers);
    numbers[0] = 9;
    const batch = scene.spawn(3, {
      x: column,
      y: each((at) => at * at),
      rot: lerp(0, 10, { dt: 10, delay: index.mul(2) }),
    });
    numbers[1] = 9;
    setTime(5);
    const { x, y, rot } = batch.evaluate();
    expect([[...x], [...y], [...rot], batch.count]).toEqual([[9, 2, 3], [0, 1, 4], [5, 3, 1], 3]);
  });

  test('evaluate can refill an earlier result', () => {
    const batch = scene.spawn(600, { x: lerp(0, index, { dt: 10 }), y: lerp(0, 10, { dt: 10 }) });
    const values = batch.evaluate();
    setTime(5);
    expect(batch.evaluate(values)).toBe(values);
    expect([values.x[599], values.y[599]]).toEqual([299.5, 5]);
  });

  test('one random used twice gives one number; two are uniform and independent', () => {
    const shared = random(-1, 1);
    const { x, y, rot } = scene.spawn(100_000, { x: shared, y: shared, rot: random(-1, 1) }).evaluate();
    const cells = new Map<number, number>();
    x.forEach((value, at) => {
      const key = 10 * Math.floor(5 * (value + 1)) + Math.floor(5 * (rot[at] + 1));
      cells.set(key, (cells.get(key) ?? 0) + 1);
    });
    expect(x).toEqual(y);
    expect(cells.size).toBe(100);
    // χ² with 99 degrees of freedom passes 149 once in a thousand.
    expect([...cells.values()].reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(149);
  });

  test('randoms with neighbouring seeds are uncorrelated, and a seed gives the same numbers again', () => {
    const draw = (seed: number) => scene.spawn(20_000, { x: random(-1, 1, { seed }) }).evaluate().x;
    const first = draw(0);
    expect(draw(0)).toEqual(first);
    for (let seed = 1; seed < 50; seed++) {
      expect(Math.abs((3 * draw(seed).reduce((sum, value, at) => sum + value * first[at], 0)) / 20_000)).toBeLessThan(
        0.03,
      );
    }
  });

  test('per-sprite start times keep their precision at Date.now()', () => {
    const now = 1_797_000_000_000;
    setTime(now);
    const { x, y } = scene
      .spawn(500, {
        x: lerp(0, 1000, { startt: each((at) => now - at), dt: 1000 }),
        y: lerp(0, 100, { startt: random(now - 100, now), dt: 100 }),
      })
      .evaluate();
    expect([x[1], x[499], new Set(y).size > 490]).toEqual([1, 499, true]);
  });

  test('at(i) reads and overrides, until the whole batch is assigned', () => {
    const batch = scene.spawn(3, { x: index.mul(10), z: 1 });
    batch.at(1).x = lerp({ end: 20, dt: 100 });
    batch.at(2).z = 5;
    setTime(50);
    expect([[...batch.evaluate().x], batch.at(1).x, batch.at(2).z, batch.at(1).z]).toEqual([[0, 15, 20], 15, 5, 1]);
    expect([batch.at(1) === batch.at(1), batch.at(1).index, batch.at(1).batch === batch]).toEqual([true, 1, true]);
    batch.set({ x: 7, z: 2 });
    expect([[...batch.evaluate().x], batch.x, batch.at(2).z]).toEqual([[7, 7, 7], 7, 2]);
  });

  test('are retargeted from where each sprite is, overrides included', () => {
    const batch = scene.spawn(3, { x: lerp(0, each([100, 200, 300]), { dt: 100 }) });
    batch.at(2).x = -50;
    setTime(50);
    batch.x = lerp({ end: 0, dt: 100 });
    setTime(100);
    expect([...batch.evaluate().x]).toEqual([25, 50, -25]);
  });

  test('may be empty', () => {
    expect(scene.spawn(0, { x: lerp(0, each([]), { dt: random(1, 2) }) }).evaluate().x).toHaveLength(0);
  });
});

describe('references', () => {
  test('attrgetter follows whatever is assigned later, and keeps the last value after a removal', () => {
    const leader = scene.sprite({ xy: [1, 2] });
    const follower = scene.sprite({ xy: leader.attrgetter('xy') });
    leader.x = lerp(0, 100, { dt: 100 });
    setTime(40);
    expect(follower.xy).toEqual([40, 2]);
    leader.remove();
    setTime(90);
    expect(follower.xy).toEqual([40, 2]);
  });

  test('batches link sprite by sprite, with overrides, and outlive their leader', () => {
    const leaders = scene.spawn(3, { x: lerp(0, index.mul(100), { dt: 100 }) });
    const followers = scene.spawn(3, { x: leaders.attrgetter('x').add(1) });
    const last = scene.spawn(3, { x: followers.attrgetter('x').neg(), y: leaders.at(2).attrgetter('x') });
    leaders.at(0).x = 7;
    setTime(50);
    expect([[...last.evaluate().x], last.at(0).x, last.y]).toEqual([[-8, -51, -101], -8, 100]);
    leaders.remove();
    setTime(100);
    expect([[...last.evaluate().x], last.y]).toEqual([[-8, -51, -101], 100]);
  });

  test('50,000 sprites, each following the one before, are right at once', () => {
    const first = scene.sprite();
    let last = first;
    for (let nth = 0; nth < 50_000; nth++) last = scene.sprite({ x: last.attrgetter('x').add(1) });
    first.x = 5;
    expect(last.x).toBe(50_005);
    expect(() => (first.x = last.attrgetter('x'))).toThrow(/cycle.*more\)/);
  });

  test('a cycle is refused and named, among any kinds of owner', () => {
    class Ship extends Animable({ fuel: animSlot() }) {}
    const [ship, proxy, sprite, batch] = [new Ship(), new AnimProxy(3), scene.sprite(), scene.spawn(2)];
    batch.y = proxy;
    sprite.x = batch.at(1).attrgetter('y');
    ship.fuel = sprite.attrgetter('x');
    expect(() => (proxy.value = ship.attrgetter('fuel'))).toThrow(
      'proxy.value → Ship.fuel → sprite.x → batch.at(1).y → proxy.value',
    );
    expect(() => (batch.y = ship.attrgetter('fuel'))).toThrow(/cycle/);
    expect(() => (batch.x = batch.attrgetter('x').add(1))).toThrow(/cycle/);
    expect(() => (sprite.xy = [sprite.attrgetter('y'), sprite.attrgetter('x')])).toThrow(/cycle/);
    batch.at(0).y = ship.attrgetter('fuel').add(1);
    expect([ship.fuel, batch.at(0).y]).toEqual([3, 4]);
  });

  test("a function sees the present values of what it reads, and is called once for a batch's evaluation", () => {
    const leader = scene.sprite({ x: lerp(0, 100, { dt: 100 }) });
    const read = vi.fn(() => 2 * leader.x);
    const batch = scene.spawn(1000, { x: wrap([0, 1e4], index.add(read)) });
    setTime(30);
    expect(batch.evaluate().x[999]).toBe(1059);
    expect(read).toHaveBeenCalledTimes(1);
  });

  test('a follower of a function sees it change while the clock stands still', () => {
    let value = 1;
    const follower = scene.sprite({ x: scene.sprite({ x: () => value }).attrgetter('x') });
    expect([follower.x, ((value = 2), follower.x), ((value = NaN), follower.x)]).toEqual([1, 2, 2]);
  });

  test('an Animable class has slots and swizzles, on any clock', () => {
    class Ship extends Animable({ x: animSlot(), y: animSlot(), fuel: animSlot(100), xy: swizzle('x', 'y') }) {}
    const clock = new Clock();
    const ship = new Ship({ xy: [1, 2] }, { clock });
    ship.fuel = lerp({ end: 0, dt: 5000 });
    const sprite = scene.sprite({ x: ship.attrgetter('x').add(20), y: ship.attrgetter('fuel') });
    clock.time = 1000;
    expect([ship.xy, sprite.xy, new Ship().fuel]).toEqual([[1, 2], [21, 80], 100]);
  });
});

describe('finished', () => {
  async function log(entries: Record<string, Promise<boolean>>, ...times: number[]) {
    const settled: string[] = [];
    for (const [name, promise] of Object.entries(entries))
      void promise.then((result) => settled.push(`${name} ${result}`));
    for (const time of times) {
      setTime(time);
      scene.update();
      await Promise.resolve();
      settled.push(`@${time}`);
    }
    return settled;
  }

  test('settles when the anim ends, and for all properties when the last does', async () => {
    const sprite = scene.sprite({ x: lerp(0, 1, { dt: 100 }), y: lerp(1, 0.5, { startt: 200, dt: 0 }) });
    const entries = { all: sprite.finished(), x: sprite.finished('x'), still: sprite.finished('rot') };
    expect(await log(entries, 99, 100, 200, 0, 300)).toEqual([
      'still true',
      '@99',
      'x true',
      '@100',
      'all true',
      '@200',
      '@0',
      '@300',
    ]);
  });

  test('is false after a replacement or a removal, and waits for ever on a loop', async () => {
    const [replaced, removed, looping] = [0, 1, 2].map((nth) =>
      scene.sprite({ x: lerp(0, 1, { dt: 100, extend: nth === 2 ? 'repeat' : 'constant' }) }),
    );
    const entries = { replaced: replaced.finished('x'), removed: removed.finished(), looping: looping.finished() };
    replaced.x = 3;
    removed.remove();
    expect(await log(entries, 1e9)).toEqual(['replaced false', 'removed false', '@1000000000']);
  });

  test('a batch waits for its last sprite, and one of its sprites only for itself', async () => {
    const batch = scene.spawn(3, { x: lerp(0, 1, { dt: 100, delay: index.mul(50) }) });
    expect(await log({ batch: batch.finished('x'), one: batch.at(1).finished('x') }, 149, 150, 200)).toEqual([
      '@149',
      'one true',
      '@150',
      'batch true',
      '@200',
    ]);
  });

  test('one step of 60,250 gives the same values and order as many small ones', async () => {
    const run = async (times: number[]) => {
      setTime(0);
      scene = new Scene();
      const loops = scene.spawn(4, {
        x: lerp(0, 9, { dt: 700, delay: index.mul(90), extend: 'reverse', times: 40 }),
        y: lerp(0, 9, { dt: 300, extend: 'repeat', delay: index }),
      });
      const steps = scene.sprite({ x: chain(lerp(0, 1, { dt: 9000 }), lerp({ end: 5, dt: 9000 })) });
      const emitter = scene.emitter({ capacity: 100, life: 1000, rate: 0.03 });
      const order = (await log({ loops: loops.finished('x'), chain: steps.finished() }, ...times)).filter(
        (entry) => entry[0] !== '@',
      );
      return [order, loops.evaluate(), steps.x, emitter.alive];
    };
    const once = await run([60_250]);
    expect([once[0], once[2], once[3]]).toEqual([['chain true', 'loops true'], 5, 30]);
    expect(await run(Array.from({ length: 1205 }, (_, nth) => 50 * (nth + 1)))).toEqual(once);
  });
});

describe('emitters', () => {
  test('bear at their rate, which can change, and in bursts', () => {
    const emitter = scene.emitter({ capacity: 1000, life: 1000, rate: 0.1 });
    const aliveAt = (time: number) => (setTime(time), emitter.alive);
    expect([aliveAt(9), aliveAt(10), aliveAt(500), aliveAt(5000)]).toEqual([0, 1, 50, 100]);
    emitter.rate = 0;
    emitter.burst(7);
    emitter.burst(3, 5800);
    expect([aliveAt(5500), aliveAt(5900), aliveAt(6000), aliveAt(7000)]).toEqual([57, 20, 3, 0]);
  });

  test('drop the oldest when full, and hide the unborn on a rewound clock', () => {
    const emitter = scene.emitter({ capacity: 10, life: 1e6, rate: 0.1 });
    const aliveAt = (time: number) => (setTime(time), emitter.alive);
    expect([aliveAt(1000), aliveAt(950), aliveAt(100), aliveAt(1000)]).toEqual([10, 5, 0, 10]);
  });

  test('take a leap to Date.now(), or a vast burst, in their stride', () => {
    const emitter = scene.emitter({ capacity: 5000, life: 1000, rate: 2 });
    setTime(1_797_000_000_000);
    expect(emitter.alive).toBe(2000);
    emitter.burst(1e15);
    expect(emitter.alive).toBe(5000);
  });
});

test('the camera maps between world and screen', () => {
  const { camera } = scene;
  expect(camera.toScreen(3, 4)).toEqual([3, 4]);
  camera.xy = [10, 20];
  camera.zoom = lerp(1, 3, { dt: 100 });
  camera.rot = 90;
  setTime(50);
  expect(camera.toScreen(10, 25)).toEqual([10, expect.closeTo(0)]);
  expect(camera.toWorld([10, 0])).toEqual([expect.closeTo(10), 25]);
});
