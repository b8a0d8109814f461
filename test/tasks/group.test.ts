import { describe, expect, test } from 'vitest';
import { Animation, Clock, Group, LeveretError, Scene, Task } from 'leveret';

const bad = <T>(value: unknown) => value as T;

function recorder() {
  const log: string[] = [];
  return { log, note: (entry: string) => () => void log.push(entry) };
}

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

  test('finds the animations of a target in the order of their adding, whenever they started', () => {
    const [target, group] = [{ x: 0 }, new Group()];
    const [late, early, ended] = [0, 1, 2].map(() => new Animation({ x: 1 }));
    group.add(late, early.start(target), ended.start(target));
    expect(group.removeAnimationsOf({})).toEqual([]);
    late.start([target, target]);
    ended.finish();
    expect(group.removeAnimationsOf(target).map((member) => [late, early].indexOf(member as never))).toEqual([0, 1]);
    expect(group.removeAnimationsOf(target)).toEqual([]);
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
