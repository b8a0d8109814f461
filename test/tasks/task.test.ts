import { describe, expect, test } from 'vitest';
import { Group, Task } from 'leveret';

function recorder() {
  const log: string[] = [];
  return { log, note: (entry: string) => () => void log.push(entry) };
}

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
