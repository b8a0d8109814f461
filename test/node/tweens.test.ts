import { describe, expect, test } from 'vitest';
import {
  Animable,
  Animation,
  type AnimationOptions,
  animSlot,
  Clock,
  each,
  Group,
  lerp,
  LeveretError,
  Scene,
  steps,
  Task,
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

describe('Task', () => {
  function firings(task: (callback: () => void) => Task, ...steps: number[]) {
    let fired = 0;
    const group = new Group();
    group.add(task(() => fired++));
    return steps.map((dt) => (group.update(dt), fired));
  }

  test('fires at its interval, so many times or for ever', () => {
    expect(firings((callback) => new Task(callback), 0, 0)).toEqual([1, 1]);
    expect(firings((callback) => new Task(callback, 10, 2), 9, 1, 6, 6, 99)).toEqual([0, 1, 1, 2, 2]);
    expect(firings((callback) => new Task(callback, 0, -1), 1, 0, 5)).toEqual([1, 2, 3]);
  });

  test('drops missed intervals, and keeps its beat', () => {
    expect(firings((callback) => new Task(callback, 10, -1), 57, 0, 2, 1)).toEqual([1, 1, 1, 2]);
  });

  test('resetDelay makes the time left at least so long', () => {
    const delayed = (delay: number) => (callback: () => void) => {
      const task = new Task(callback, 10, 2);
      task.resetDelay(delay);
      return task;
    };
    expect(firings(delayed(25), 24, 1, 10)).toEqual([0, 1, 2]);
    expect(firings(delayed(3), 9, 1)).toEqual([0, 1]);
  });

  test.each([
    ['finish', ['first', 'more', 'finish'], 2],
    ['abort', ['abort'], 0],
  ] as const)('%s runs its own callbacks and no others', (end, expected, chained) => {
    const { log, note } = recorder();
    const [task, group] = [new Task(note('first'), 10, 5), new Group()];
    task.schedule(note('finish'), 'finish');
    task.schedule(note('abort'), 'abort');
    task.schedule(note('more'));
    task.chainTask(new Task(note('a')), new Task(note('b')));
    group.add(task);
    task[end]();
    expect([log, group.size, task.isFinished]).toEqual([expected, chained, true]);
    expect(() => task.update(1)).toThrow(/has ended/);
  });

  test('a chained task joins the groups, and first runs in the next update', () => {
    const { log, note } = recorder();
    const [task, group] = [new Task(note('one'), 10), new Group()];
    task.chain(note('two'), 0, 2).chain(note('three'), 5);
    group.add(task);
    for (const dt of [50, 1, 1, 4, 1]) {
      group.update(dt);
      log.push('|');
    }
    expect(log.join(' ')).toBe('one | two | two | | three |');
    expect(() => new Task(note(''), 1, -1).chain(note(''))).toThrow(/never finishes/);
  });
});

describe('Group', () => {
  test('adds, removes, counts and iterates', () => {
    const [target, other, group] = [{ x: 0 }, { x: 0 }, new Group()];
    const members = [
      new Task(() => {}),
      new Animation({ x: 1 }, { targets: [other, target] }),
      new Animation({ x: 1 }, { targets: other }),
    ];
    group.add(...members, members[0]);
    expect([group.size, [...group]]).toEqual([3, members]);
    expect(group.removeAnimationsOf(target)).toEqual([members[1]]);
    group.remove(members[0]);
    expect(members.map((member) => group.has(member))).toEqual([false, false, true]);
  });

  test('lets callbacks add, remove, finish and abort any member in mid-update', () => {
    const { log, note } = recorder();
    const group = new Group();
    const [removed, finished, aborted, added] = ['removed', 'finished', 'aborted', 'added'].map(
      (name) => new Task(note(name), 0, -1),
    );
    const meddler: Task = new Task(
      () => {
        group.remove(removed);
        finished.finish();
        aborted.abort();
        group.add(added);
        meddler.abort();
      },
      0,
      -1,
    );
    const quitter: Animation = new Animation(
      { x: 1 },
      { targets: { x: 0 }, updateCallback: () => quitter.finish(), callback: note('quit') },
    );
    group.add(meddler, removed, finished, aborted, quitter);
    group.update(1);
    log.push('|');
    group.update(1);
    expect(log).toEqual(['finished', 'quit', '|', 'added']);
  });

  test('updates the other members when one throws, and then throws', () => {
    const { log, note } = recorder();
    const group = new Group();
    const thrower = (message: string) =>
      new Task(() => {
        throw new Error(message);
      });
    group.add(thrower('first'), new Task(note('ran'), 0, -1));
    expect(() => group.update(1)).toThrow('first');
    group.add(thrower('a'), thrower('b'));
    expect(() => group.update(1)).toThrow(AggregateError);
    expect([log, group.size]).toEqual([['ran', 'ran'], 1]);
  });

  test("scene.tasks follows the scene's clock, from when each was added, and never backwards", () => {
    const scene = new Scene({ clock: new Clock() });
    const target = { x: 0 };
    const step = (change: () => unknown) => (change(), scene.update(), target.x);
    scene.clock.time = 5000;
    scene.tasks.add(new Animation({ x: 100 }, { duration: 100, targets: target }));
    scene.clock.speed = 0.5;
    expect(step(() => scene.clock.advance(20))).toBe(10);
    expect(step(() => ((scene.clock.paused = true), scene.clock.advance(20)))).toBe(10);
    expect(step(() => (scene.clock.time = 0))).toBe(10);
    expect(step(() => (scene.clock.time = 5))).toBe(15);
  });
});

test.each<[(target: object) => unknown, RegExp]>([
  [(targets) => new Animation({}, { targets }), /one property or more/],
  [(targets) => new Animation({ x: bad('5') }, { targets }), /'x'.*'5'/],
  [(targets) => new Animation({ x: 1 }, { targets, transition: bad('wobble') }), /'wobble'.*in_quad/],
  [(targets) => new Animation({ x: 1 }, { targets, duration: -1 }), /duration.*-1/],
  [(targets) => new Animation({ x: 1 }, { targets, callback: bad(3) }), /callback must be a function/],
  [(target) => new Animation({ x: 1 }, { initial: 5, targets: [target, {}] }), /no property 'x'/],
  [(target) => new Animation({ x: 1 }, { delay: 5, targets: [target, { x: 'left' }] }), /'left'/],
  [(target) => new Animation({ x: 1 }, { targets: [target, Object.freeze({ x: 0 })] }), /read-only/],
  [(targets) => new Animation({ x: 1 }, { targets }).update(-1), /dt.*-1/],
  [() => new Task(bad(null)), /function, not null/],
  [() => new Task(() => {}, -1), /interval.*-1/],
  [() => new Task(() => {}, 1, 0), /times.*-1 for ever, not 0/],
  [() => new Task(() => {}).schedule(() => {}, bad('end')), /'end'.*interval, finish, abort/],
  [() => new Group().update(NaN), /NaN/],
  [() => new Group().add(bad({})), /Animations and Tasks/],
])('%s throws before the target is touched', (call, message) => {
  const sprite = new Scene().sprite({ x: 7 });
  expect(() => call(sprite)).toThrow(message);
  expect(() => call(sprite)).toThrow(LeveretError);
  expect(sprite.x).toBe(7);
});
