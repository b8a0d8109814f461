import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe('the frame loop', () => {
  test('advances the clock in milliseconds, once for two loops, and stops', async () => {
    const result = await inPage(async ({ stage, until }) => {
      const [first, second] = [await stage(), await stage()];
      const { scene, clock } = first;
      const stamps: [number, number][] = [];
      const stops = [
        first.renderer.start(scene, () => stamps.push([document.timeline.currentTime as number, clock.time])),
        second.renderer.start(scene),
      ];
      await until(() => stamps.length > 5);
      for (const stop of stops) stop();
      const [frames, [began, time], [ended, later]] = [stamps.length, stamps[0], stamps.at(-1)!];
      await new Promise((resolve) => setTimeout(resolve, 100));
      return [later - time - (ended - began), stamps.length - frames];
    });
    expect(result).toEqual([expect.closeTo(0, 0), 0]);
  });

  test('leaves out the time in a hidden tab', async () => {
    await inPage(async ({ stage, until }) => {
      const { renderer, scene } = await stage();
      const seen = { steps: [] as number[], firstBack: -1 };
      document.addEventListener('visibilitychange', () => (seen.firstBack = seen.steps.length));
      renderer.start(scene, (dt) => seen.steps.push(dt));
      await until(() => seen.steps.length > 2);
      Object.assign(globalThis, { seen });
    });
    const other = await inPage.page().browser().newPage();
    await other.bringToFront();
    // The headless shell never hides a tab, so there the event is sent by hand.
    await inPage(() => document.hidden || document.dispatchEvent(new Event('visibilitychange')));
    await other.close();
    await inPage.page().bringToFront();
    const steps = await inPage(async ({ until }) => {
      const { seen } = globalThis as never as { seen: { steps: number[]; firstBack: number } };
      await until(() => !document.hidden && seen.steps.length > seen.firstBack + 1);
      return seen.steps.slice(seen.firstBack, seen.firstBack + 2);
    });
    expect(steps).toEqual([0, expect.toSatisfy((dt) => dt > 0)]);
  });

  test('reports what a task or onFrame throws, and goes on', async () => {
    const reported = await inPage(async ({ stage, until, Task, errors }) => {
      const { renderer, scene } = await stage();
      const raise = (message: string) => {
        throw new Error(message);
      };
      let frames = 0;
      scene.tasks.add(new Task(() => raise('task')));
      renderer.start(scene, () => frames++ === 2 && raise('frame'));
      await until(() => frames > 4);
      return errors.splice(0);
    });
    expect(reported).toEqual([expect.stringContaining('task'), expect.stringContaining('frame')]);
  });
});
