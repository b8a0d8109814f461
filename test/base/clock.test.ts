import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, setTime, Scene } = L;

beforeEach(() => setTime(0));

describe('clocks', () => {
  test('the default clock is set, read and added to', () => {
    setTime(5);
    expect([L.getTime(), L.addTime(2), L.clock.time]).toEqual([5, 7, 7]);
  });

  test('advance honours speed and paused', () => {
    const clock = new L.Clock();
    clock.speed = 0.5;
    expect(clock.advance(100)).toBe(50);
    clock.paused = true;
    expect(clock.advance(100)).toBe(50);
  });

  test("a scene's anims run on its own clock, and may follow a sprite on another", () => {
    const own = new Scene({ clock: new L.Clock() });
    const leader = new Scene().sprite({ x: lerp(0, 100, { dt: 100 }) });
    own.clock.time = 1000;
    const sprite = own.sprite({ x: lerp(0, 10, { dt: 100 }), y: leader.attrgetter('x') });
    own.clock.time = 1050;
    setTime(20);
    expect(sprite.xy).toEqual([5, 20]);
  });
});
