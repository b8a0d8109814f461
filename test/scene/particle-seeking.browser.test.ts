import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';
import { expectedParticles, FIELD, type ParticleScript } from '../support/particle-model.js';

const inPage = usePage();
const DAYS_45 = 45 * 86_400_000;

const time = fc.integer({ min: 0, max: 700 });
const event = fc.oneof(
  fc.record({ time, rate: fc.constantFrom(0, 1 / 16, 1 / 4, 1, 2) }),
  fc.record({ time, burst: fc.integer({ min: 0, max: 90 }) }),
  fc.record({ time, colour: fc.constantFrom(0, 1, 2) }),
);
const script = fc.record({
  start: fc.constantFrom(0, DAYS_45),
  capacity: fc.constantFrom(1, 37, 64, 300),
  events: fc.array(event, { maxLength: 14 }).map((events) => events.sort((a, b) => a.time - b.time)),
});

/** Plays the events, with a detour before each, and then shows each of `times`. */
function play(given: ParticleScript, detours: number[], times: number[], how: 'gpu' | 'cpu' | 'lost') {
  return inPage(
    async (kit, { start, capacity, events }, detours, times, how, { width, height, life, firstRate, sweep }) => {
      const { stage, elapsed, lerp, letters, atBirth, lookup, AnimProxy, lose } = kit;
      const { renderer, scene, clock } = await stage(width, height, {
        evaluator: how === 'cpu' ? how : 'gpu',
        own: how === 'lost',
      });
      clock.time = start;
      const colour = new AnimProxy(0);
      // A nudge keeps each value off the edge of its pixel.
      const emitter = scene.emitter({
        capacity,
        life,
        rate: firstRate,
        origin: [
          elapsed()
            .mod(sweep)
            .mul(width / sweep)
            .add(1 / 512)
            .floor(),
          0,
        ],
        y: lerp(0, height, { dt: life })
          .add(1 / 512)
          .floor(),
        rgb: lookup(['red', 'lime', 'blue'], atBirth(colour)),
        size: 1,
        anchor: 0,
      });
      events.forEach((event, nth) => {
        clock.time = start + detours[nth % detours.length];
        renderer.compute(scene);
        clock.time = start + event.time;
        if ('rate' in event) emitter.rate = event.rate;
        else if ('colour' in event) colour.value = event.colour;
        else emitter.burst(event.burst);
      });
      await renderer.ready(scene);
      if (how === 'lost') await lose(renderer);
      const shown = [];
      for (const time of times) {
        clock.time = start + time;
        shown.push({ picture: letters(await renderer.snapshot(scene)), alive: emitter.alive });
      }
      if (how === 'gpu' && renderer.backend === 'webgpu' && renderer.stats.cpuEvaluated > 0)
        throw new Error('The CPU stood in.');
      renderer.destroy();
      return shown;
    },
    given,
    detours,
    times,
    how,
    FIELD,
  );
}

test.each([
  ['gpu', 12],
  ['cpu', 40],
  ['lost', 2],
] as const)('any route of the clock gives the particles of a plain simulation (%s)', async (how, numRuns) => {
  const times = fc.array(time, { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(script, times, times, async (script, detours, times) => {
      expect(await play(script, detours, times, how)).toEqual(times.map((time) => expectedParticles(script, time)));
    }),
    { numRuns, seed: 16 },
  );
});

test.each(['gpu', 'cpu'] as const)(
  'an origin of more kinds than a kernel holds is kept whole (%s)',
  async (evaluator) => {
    const rows = await inPage(async ({ stage, lerp, letters }, evaluator) => {
      const { renderer, scene, clock } = await stage(8, 1, { evaluator });
      const emitter = scene.emitter({ capacity: 50, life: 1000, rate: 0.1, size: 1, anchor: 0 });
      const easings = ['linear', 'in_quad', 'in_cubic', 'in_quart', 'in_sine', 'in_circ', 'in_expo'] as const;
      easings.forEach((easing, nth) => {
        clock.time = 10 * nth;
        emitter.origin = [lerp(50, nth, { dt: 5, easing }), 0];
      });
      await renderer.ready(scene);
      const rows = [];
      for (clock.time of [70, 30, 60]) rows.push(letters(await renderer.snapshot(scene))[0]);
      return rows;
    }, evaluator);
    expect(rows).toEqual(['WWWWWWW.', 'WWW.....', 'WWWWWW..']);
  },
);

test('a seek shows a function where it was recorded, and a kill from its own time on', async () => {
  const rows = await inPage(async ({ stage, letters }) => {
    const { renderer, scene, clock } = await stage(6, 1);
    let x = 0;
    const emitter = scene.emitter({ capacity: 8, life: 1000, rate: 0.1, origin: [() => x, 0], size: 1, anchor: 0 });
    for (x of [1, 2, 3, 4]) {
      clock.time += 10;
      scene.update();
    }
    emitter.kill([1]);
    x = 5;
    await renderer.ready(scene);
    const rows = [];
    for (clock.time of [39, 20]) rows.push(letters(await renderer.snapshot(scene))[0]);
    x = 4;
    clock.time = 45;
    return [...rows, letters(await renderer.snapshot(scene))[0]];
  });
  expect(rows).toEqual(['.WWW..', '.WW...', '.W.WW.']);
});

test('a steady stream and a seek upload nothing for each birth, and a burst only its own row', async () => {
  const bytes = await inPage(async ({ stage, lerp, random }) => {
    const { renderer, scene, clock } = await stage();
    const emitter = scene.emitter({
      capacity: 50_000,
      life: 1000,
      rate: 50,
      x: lerp(100, random(100, 300), { dt: 1000 }),
      y: 99,
    });
    const frameAt = (time: number) => ((clock.time = time), renderer.render(scene), renderer.stats.uploadedBytes);
    clock.time = 2000;
    await renderer.ready(scene);
    frameAt(2000);
    const steady = [frameAt(2016), frameAt(86_400_000), frameAt(5000)];
    emitter.burst(20_000, [1, 2]);
    return [...steady, frameAt(5016)];
  });
  expect(Math.max(...bytes)).toBeLessThan(1024);
});

test('a program that runs forward has the particles that it had in the first release', async () => {
  const pictures = await inPage(async (kit) => kit.forwardParticles(kit.L, kit.stage, kit.letters));
  expect(pictures).toEqual((await import('../fixtures/released-particles.json')).default);
});
