import { beforeEach, describe, expect, test, vi } from 'vitest';
import { Animable, AnimProxy, animSlot, Clock, index, lerp, Scene, setTime, swizzle, wrap } from 'leveret';

let scene: Scene;
beforeEach(() => {
  setTime(0);
  scene = new Scene();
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
