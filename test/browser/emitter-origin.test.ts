import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test.each([
  ['numbers', 0, true],
  ['numbers', 0, false],
  ['a proxy', 0, false],
  ['a function', 0, true],
  ['numbers', 0.5, true],
] as const)(
  'an origin of %s that moves while the clock stands still leaves no streak (rate %f, update: %s)',
  async (kind, rate, updates) => {
    const row = await inPage(
      async ({ stage, letters, AnimProxy }, kind, rate, updates) => {
        const { renderer, scene, clock } = await stage(200, 1);
        const proxy = new AnimProxy(10);
        const x = { numbers: 10, 'a proxy': proxy, 'a function': () => proxy.value }[kind];
        const emitter = scene.emitter({ capacity: 100, life: 1000, rate, origin: [x, 0], size: 1, anchor: 0 });
        renderer.render(scene);
        if (kind === 'numbers') emitter.origin = [190, 0];
        else proxy.value = 190;
        if (updates) scene.update();
        emitter.rate = 0.5;
        clock.time = 100;
        return letters(await renderer.snapshot(scene))[0];
      },
      kind,
      rate,
      updates,
    );
    expect(row).toBe(`${'.'.repeat(190)}W${'.'.repeat(9)}`);
  },
);
