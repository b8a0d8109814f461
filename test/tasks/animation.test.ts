import { describe, expect, test } from 'vitest';
import {
  Animable,
  Animation,
  type AnimationOptions,
  animSlot,
  each,
  Group,
  lerp,
  Scene,
  steps,
  transitions,
} from 'leveret';

const bad = <T>(value: unknown) => value as T;

function recorder() {
  const log: string[] = [];
  return { log, note: (entry: string) => () => void log.push(entry) };
}

function valuesOver(options: AnimationOptions, ...steps: number[]) {
  const target = { x: 10 };
  const animation = new Animation({ x: 20 }, { duration: 100, targets: target, ...options });
  return steps.map((dt) => (animation.update(dt), target.x));
}

describe('Animation', () => {
  test('runs linearly over 1000 unless the defaults are changed', () => {
    expect(valuesOver({ duration: undefined }, 250)).toEqual([12.5]);
    Object.assign(Animation, { defaultDuration: 10, defaultTransition: 'in_quad' });
    expect(valuesOver({ duration: undefined }, 5)).toEqual([12.5]);
    Object.assign(Animation, { defaultDuration: 1000, defaultTransition: 'linear' });
  });

  test('takes every named transition, other easings and functions', () => {
    for (const [name, curve] of Object.entries(transitions))
      expect(valuesOver({ transition: bad(name) }, 30, 70)).toEqual([10 + 10 * curve(0.3), 20]);
    expect(valuesOver({ transition: steps(2) }, 60)).toEqual([15]);
    expect(valuesOver({ transition: (p) => 1 - p }, 25)).toEqual([17.5]);
  });

  test('reads its start when the delay ends, and counts the time left over', () => {
    const target = { x: 0 };
    const { log, note } = recorder();
    const animation = new Animation(
      { x: 100 },
      { duration: 100, delay: 50, targets: target, updateCallback: note('update') },
    );
    animation.update(40);
    target.x = 50;
    animation.update(30);
    expect([target.x, log]).toEqual([60, ['update']]);
  });

  test('honours initial, relative and roundValues', () => {
    expect(valuesOver({ initial: 0 }, 50)).toEqual([10]);
    expect(valuesOver({ initial: () => 4 }, 50)).toEqual([12]);
    expect(valuesOver({ relative: true }, 50, 50)).toEqual([20, 30]);
    expect(valuesOver({ roundValues: true, duration: 20 }, 1, 2, 2)).toEqual([10, 12, 12]);
  });

  test('rounds by itself for integer typed arrays only', () => {
    const targets = [Int16Array.of(0), Float32Array.of(0)];
    new Animation({ 0: 7 }, { duration: 2, targets }).update(1);
    expect(targets.map(([value]) => value)).toEqual([4, 3.5]);
  });

  test('moves several properties of several targets, with relative given to start', () => {
    const targets = [
      { x: 0, y: 0 },
      { x: 10, y: 20 },
    ];
    const animation = new Animation({ x: 10, y: -10 }, { duration: 10 });
    animation.update(5);
    animation.start(targets, { relative: true }).update(5);
    expect(targets).toEqual([
      { x: 5, y: -5 },
      { x: 15, y: 15 },
    ]);
    expect(() => animation.start(targets)).toThrow(/already been started/);
  });

  test('calls a method with the value, from 0 or from initial', () => {
    const mixer = {
      heard: [] as number[],
      setVolume(value: number) {
        this.heard.push(value);
      },
    };
    for (const initial of [undefined, 4])
      new Animation({ setVolume: 8 }, { duration: 4, initial, targets: mixer }).update(1);
    expect(mixer.heard).toEqual([2, 5]);
  });

  test.each([
    ['its natural end', (animation: Animation) => animation.update(999), ['update 5', 'update 10', 'done 10'], true],
    ['finish', (animation: Animation) => animation.finish(), ['update 5', 'update 10', 'done 10'], true],
    ['abort', (animation: Animation) => animation.abort(), ['update 5', 'done 5'], false],
  ])('calls back once, in order, on %s', async (_, end, expected, finished) => {
    const target = { x: 0 };
    const log: string[] = [];
    const animation = new Animation(
      { x: 10 },
      {
        duration: 10,
        targets: target,
        updateCallback: () => log.push(`update ${target.x}`),
        callback: () => log.push(`done ${target.x}`),
      },
    );
    const groups = [new Group(), new Group()];
    for (const group of groups) group.add(animation);
    animation.update(5);
    end(animation);
    animation.finish();
    animation.abort();
    expect([log, await animation.finished, groups.map(({ size }) => size)]).toEqual([expected, finished, [0, 0]]);
    expect(() => animation.update(1)).toThrow(/has ended/);
  });

  test('ends on the first update with a duration of 0, and finishes in the midst of a delay', () => {
    expect(valuesOver({ duration: 0 }, 0)).toEqual([20]);
    const target = { x: 1 };
    new Animation({ x: 2 }, { delay: 99, relative: true, targets: target }).finish();
    expect(target.x).toBe(3);
  });

  test("moves sprites, swizzles, the camera, a plain property and users' classes", () => {
    const scene = new Scene();
    const ship = new (Animable({ x: animSlot(4) }))();
    const sprite = scene.sprite({ x: 2 });
    const group = new Group();
    group.add(
      new Animation({ x: 10 }, { duration: 10, targets: [sprite, scene.camera, ship] }),
      new Animation({ scale: 3, uv: [2, 4], z: 8 }, { duration: 10, targets: sprite }),
    );
    group.update(5);
    expect([sprite.x, scene.camera.x, ship.x, sprite.scale, sprite.uv, sprite.z]).toEqual([6, 5, 7, [2, 2], [1, 2], 4]);
  });

  test('on a batch, starts each sprite from its own value; abort leaves each where it is', () => {
    const batch = new Scene().spawn(3, { x: each([0, 10, 21]), y: each([1, 2, 3]) });
    const moving = new Animation({ x: 0 }, { duration: 10, roundValues: true, targets: batch });
    const shifting = new Animation({ y: 10 }, { duration: 10, relative: true, targets: batch });
    moving.update(5);
    moving.abort();
    shifting.finish();
    const { x, y } = batch.evaluate();
    expect([[...x], [...y]]).toEqual([
      [0, 5, 10],
      [11, 12, 13],
    ]);
  });

  test('yields to a later assignment, on a sprite and on one sprite of a batch, and survives a removal', async () => {
    const scene = new Scene();
    const [sprite, batch, gone] = [scene.sprite(), scene.spawn(2), scene.sprite()];
    const animation = new Animation({ x: 10, y: 10 }, { duration: 10, targets: [sprite, batch, gone] });
    const finished = sprite.finished('y');
    animation.update(2);
    sprite.x = lerp(-1, -1, { dt: 1 });
    batch.at(1).x = -2;
    gone.remove();
    animation.update(3);
    expect(sprite.xy).toEqual([-1, 5]);
    animation.update(5);
    expect([sprite.xy, [...batch.evaluate().x], await finished]).toEqual([[-1, 10], [10, -2], true]);
  });
});
