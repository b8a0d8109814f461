import { beforeEach, describe, expect, test } from 'vitest';
import { AnimProxy, atBirth, Clock, index, lerp, limits, Scene, setTime } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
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

  test('take a new life, for every particle, or else change nothing', async () => {
    const emitter = scene.emitter({ capacity: 10, life: 100 });
    emitter.burst(4);
    const finished = emitter.finished();
    const aliveAt = (time: number) => (setTime(time), emitter.alive);
    emitter.life = 5000;
    expect(() => (emitter.life = -1)).toThrow(/life must be.*-1/);
    expect(() => emitter.set({ life: 7, x: NaN })).toThrow(/NaN/);
    expect(() => emitter.set({ life: index.sub(1), x: 3 })).toThrow(/can be -1/);
    expect([emitter.life, emitter.x, aliveAt(4999)]).toEqual([5000, 0, 4]);
    scene.update();
    emitter.life = index.mul(2000);
    expect([aliveAt(3000), aliveAt(5000), aliveAt(6000)]).toEqual([2, 1, 0]);
    scene.update();
    expect(await finished).toBe(true);
  });

  test('drop the oldest when full, and have them back on a rewound clock', () => {
    const emitter = scene.emitter({ capacity: 10, life: 1e6, rate: 0.1 });
    const aliveAt = (time: number) => (setTime(time), emitter.alive);
    expect([aliveAt(1000), aliveAt(950), aliveAt(100), aliveAt(1000)]).toEqual([10, 10, 10, 10]);
  });

  test('take a leap to Date.now(), or a vast burst, in their stride', () => {
    const emitter = scene.emitter({ capacity: 5000, life: 1000, rate: 2 });
    setTime(1_797_000_000_000);
    expect(emitter.alive).toBe(2000);
    emitter.burst(1e15);
    expect(emitter.alive).toBe(5000);
  });
});

test('a start in the past looks as if it had been running, and one ahead waits', () => {
  const [early, late] = [-350, 200].map((startt) => scene.emitter({ capacity: 99, life: 1000, rate: 0.1, startt }));
  expect([early.alive, late.alive]).toEqual([35, 0]);
  setTime(250);
  expect([early.alive, late.alive]).toEqual([60, 5]);
});

describe('kill', () => {
  test('ends the particles in those places, and not those that take the places later', () => {
    const emitter = scene.emitter({ capacity: 4, life: 1000, rate: 0.1 });
    setTime(30);
    emitter.kill(Uint32Array.of(0, 2, 2, 3));
    const aliveAt = (time: number) => (setTime(time), emitter.alive);
    expect([30, 29, 40, 50, 70].map(aliveAt)).toEqual([1, 2, 2, 3, 4]);
  });

  test.each([[[0, 4]], [[0, -1]], [[0, 0.5]], [[0, NaN]], [1]])('of %j throws and kills none', (indices) => {
    const emitter = scene.emitter({ capacity: 4, life: 1000 });
    emitter.burst(4);
    expect(() => emitter.kill(indices as number[])).toThrow(/kill.*(from 0 to 3|array)/);
    expect(emitter.alive).toBe(4);
  });
});

describe('finished', () => {
  const stateAt = async (promise: Promise<boolean>, time: number) => {
    setTime(time);
    scene.update();
    return Promise.race([promise, new Promise((resolve) => setTimeout(resolve, 0, 'waiting'))]);
  };

  test('waits for the rate to be 0, for booked bursts and for the last to die', async () => {
    const emitter = scene.emitter({ capacity: 99, life: 100, rate: 0.001 });
    const done = emitter.finished();
    expect(await stateAt(done, 500)).toBe('waiting');
    emitter.rate = 0;
    emitter.burst(3, 900);
    expect([await stateAt(done, 800), await stateAt(done, 999), await stateAt(done, 1000)]).toEqual([
      'waiting',
      'waiting',
      true,
    ]);
  });

  test('comes early if all are killed, and is false if the emitter goes first', async () => {
    const [killed, removed] = [0, 1].map(() => scene.emitter({ capacity: 2, life: 100 }));
    const promises = [killed, removed].map((emitter) => (emitter.burst(2), emitter.finished()));
    expect(await stateAt(promises[0], 10)).toBe('waiting');
    killed.kill([0, 1]);
    removed.remove();
    expect([await stateAt(promises[0], 11), await promises[1]]).toEqual([true, false]);
  });
});

describe('atBirth', () => {
  test('gives each burst a life of its own', () => {
    const life = new AnimProxy(100);
    const emitter = scene.emitter({ capacity: 9, life: atBirth(life) });
    emitter.burst(2);
    life.value = 300;
    emitter.burst(3);
    life.value = 1;
    const aliveAt = (time: number) => (setTime(time), emitter.alive);
    expect([99, 100, 300].map(aliveAt)).toEqual([5, 3, 0]);
  });

  test('takes a change from when it is made, even to a proxy on another clock that has just been read', () => {
    const life = new AnimProxy(1, { clock: new Clock() });
    const emitter = scene.emitter({ capacity: 999, rate: 0.1, life: atBirth(life) });
    setTime(500);
    expect(scene.sprite({ x: life }).x).toBe(1);
    life.value = 1000;
    setTime(800);
    expect(emitter.alive).toBe(30);
  });

  test('of an anim is its value at each birth', () => {
    // One born at t lives for t, so those born after half the time are alive.
    const emitter = scene.emitter({ capacity: 999, rate: 0.1, life: atBirth(lerp(0, 1000, { dt: 1000 })) });
    setTime(810);
    expect(emitter.alive).toBe(41);
  });

  test('throws outside an emitter, and changes nothing', () => {
    const [sprite, batch] = [scene.sprite({ x: 1 }), scene.spawn(2, { x: 1 })];
    for (const target of [sprite, batch])
      expect(() => target.set({ y: 5, x: atBirth(3) })).toThrow(/atBirth.*no emitter/);
    expect([sprite.x, sprite.y, batch.at(1).x, batch.at(1).y]).toEqual([1, 0, 1, 0]);
  });
});

test('an emitter keeps the times of its latest changes, and forgets older ones', () => {
  const emitter = scene.emitter({ capacity: 10, life: 4, rate: 1 });
  const frames = 5 * limits.emitterHistory;
  for (let frame = 1; frame <= frames; frame++) {
    setTime(frame);
    emitter.rate = 1 + (frame % 2);
    scene.update();
  }
  const aliveAt = (time: number) => (setTime(time), emitter.alive);
  expect([frames, frames - limits.emitterHistory + 10, 100, frames].map(aliveAt)).toEqual([6, 6, 0, 6]);
});

test('a burst on a clock that is reset to before all that is remembered starts the emitter afresh', () => {
  const emitter = scene.emitter({ capacity: 10, life: 4 });
  for (let frame = 1; frame <= 3 * limits.emitterHistory; frame++) {
    setTime(frame);
    emitter.burst(1);
    scene.update();
  }
  setTime(0);
  emitter.burst(3);
  expect(emitter.alive).toBe(3);
});

test('enough changes on a rewound clock push out those that lay ahead', () => {
  const emitter = scene.emitter({ capacity: 10, life: 4 });
  setTime(1e6);
  emitter.burst(7);
  const aliveAfter = (bursts: number) => {
    for (let frame = 1; frame <= bursts; frame++) {
      setTime(frame);
      emitter.burst(1);
      scene.update();
    }
    return [emitter.alive, (setTime(1e6), emitter.alive)];
  };
  expect(aliveAfter(100)).toEqual([4, 7]);
  expect(aliveAfter(limits.emitterHistory)).toEqual([4, 0]);
});
