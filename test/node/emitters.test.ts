import { beforeEach, describe, expect, test } from 'vitest';
import { Scene, setTime } from 'leveret';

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
