// What is compared with what, and the targets. Peers are loaded only when their turn comes.
import { dataSections } from './data/sections.js';
import { depthSections } from './depth/sections.js';
import { dotSections } from './dots/sections.js';
import { everydaySections } from './everyday/sections.js';
import { feedSections } from './feed/sections.js';
import { figure, type Finding, finding, ratio, type Section } from './findings.js';
import { FLOOR, handKernel, handLoop, overFloor } from './floors.js';
import {
  type Build,
  computeOnly,
  cpuSwarm,
  drawToTexture,
  eachSwarm,
  leveret,
  onWebGl,
  randomSwarm,
  reassigning,
  retargeting,
  singleSwarm,
} from './leveret.js';
import { layerSections } from './layers/sections.js';
import { mapSections } from './map/sections.js';
import type { Measurement } from './measure.js';
import { particleSections } from './particles/sections.js';
import { querySections } from './queries/sections.js';
import { simulationSections } from './simulation/sections.js';
import { type Contender, makeSwarm } from './workload.js';

const pixi = (): Promise<typeof import('./pixi.js')> => import('./pixi.js');
const phaser = (): Promise<typeof import('./phaser.js')> => import('./phaser.js');

/** It never waits for kernels, so the CPU is free to stand in for them. */
async function unprepared(build: Build): Promise<Contender> {
  return { ...(await leveret(build, drawToTexture())), ready: undefined, verify: undefined };
}

function swarmEntrants(count: number): Section['entrants'] {
  return {
    Leveret: () => leveret(eachSwarm(makeSwarm(count))),
    'Leveret, to a texture': () => leveret(eachSwarm(makeSwarm(count)), drawToTexture()),
    'Leveret, compute alone': () => leveret(eachSwarm(makeSwarm(count)), computeOnly),
    'Hand-written kernel': () => handKernel(makeSwarm(count)),
    ...FLOOR,
    PixiJS: async () => (await pixi()).pixiSwarm(makeSwarm(count)),
    Phaser: async () => (await phaser()).phaserSwarm(makeSwarm(count)),
  };
}

function swarmFindings(results: Record<string, Measurement>): Finding[] {
  const { Leveret, PixiJS, Phaser } = results;
  return [
    ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 1),
    ratio('The same, drawing to a texture', 'frame', PixiJS, results['Leveret, to a texture']),
    overFloor(results['Leveret, to a texture'], results),
    ratio('Whole frame, faster than Phaser', 'frame', Phaser, Leveret, 'at least', 8),
    ratio(
      'Compute pass over the hand-written kernel',
      'frame',
      results['Leveret, compute alone'],
      results['Hand-written kernel'],
      'at most',
      2,
    ),
  ];
}

/** `scale` multiplies every count; the targets are for a scale of 1. */
function sections(scale: number): Section[] {
  const [small, medium, large] = [1e4, 1e5, 1e6].map((count) => Math.round(count * scale));
  const [smallText, mediumText, largeText] = [small, medium, large].map(figure);
  return [
    ...dotSections(scale),
    ...everydaySections(scale),
    ...depthSections(scale),
    ...dataSections(scale),
    ...particleSections(scale),
    ...simulationSections(scale),
    ...feedSections(scale),
    ...layerSections(scale),
    ...mapSections(scale),
    ...querySections(scale),
    {
      id: 'medium',
      title: `Swarm of ${mediumText}`,
      entrants: swarmEntrants(medium),
      findings: (results) => [
        ratio('Main thread, faster than PixiJS', 'main', results.PixiJS, results.Leveret),
        ...swarmFindings(results),
      ],
    },
    {
      id: 'fallback',
      title: `Swarm of ${mediumText} on the WebGL fallback`,
      entrants: { Leveret: () => onWebGl(eachSwarm(makeSwarm(medium))), PixiJS: swarmEntrants(medium).PixiJS },
      findings: ({ Leveret, PixiJS }) => [
        ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret, 'at least', 1),
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 1),
      ],
    },
    {
      id: 'large',
      title: `Swarm of ${largeText}`,
      entrants: {
        ...swarmEntrants(large),
        [`Leveret, ${smallText} sprites`]: () => leveret(eachSwarm(makeSwarm(small))),
        'Leveret, random': () => leveret(randomSwarm(large)),
        'Leveret, 1% in view': () => leveret(randomSwarm(large, 10)),
      },
      findings(results) {
        const { Leveret, PixiJS, Phaser, 'Leveret, random': random } = results;
        return [
          ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret),
          ratio(
            `Main thread over that at ${smallText}`,
            'main',
            Leveret,
            results[`Leveret, ${smallText} sprites`],
            'at most',
            1.25,
          ),
          ...swarmFindings(results),
          finding('GPU memory a sprite', Leveret.gpu / large, ' B', 'at most', 56),
          finding('JavaScript memory a sprite', Leveret.heap / large, ' B', 'at most', 48),
          finding(
            'Spawning with random, faster than Phaser fills its layer',
            Phaser.build / random.build,
            '×',
            'at least',
            20,
          ),
          finding(
            'Frame with 1% in view, of that with all',
            (100 * results['Leveret, 1% in view'].frame) / random.frame,
            '%',
            'at most',
            15,
          ),
          finding('Garbage a frame', Leveret.garbage / 1024, ' KB'),
        ];
      },
    },
    {
      id: 'cpu',
      title: `CPU evaluator, swarm of ${mediumText}`,
      entrants: {
        Leveret: () => leveret(cpuSwarm(makeSwarm(medium)), null),
        'Hand-written loop': () => handLoop(makeSwarm(medium)),
      },
      findings: (results) => [
        ratio('Time over the hand-written loop', 'main', results.Leveret, results['Hand-written loop'], 'at most', 3),
      ],
    },
    {
      id: 'stalls',
      title: `Swarm of ${largeText}, without waiting for kernels`,
      entrants: {
        Leveret: () => unprepared(retargeting(makeSwarm(large))),
        'evaluate()': () => leveret(cpuSwarm(makeSwarm(large), false), null),
        'Leveret, random': () => unprepared(randomSwarm(large)),
      },
      findings: ({ Leveret, 'evaluate()': evaluate, 'Leveret, random': random }) => [
        finding('First frame over one evaluate(), with random', random.first / evaluate.main, '×', 'at most', 0.25),
        finding('The same, with six columns to upload', Leveret.first / evaluate.main, '×', 'at most', 0.25),
        ratio('First frame of a new kind of anim, likewise', 'main', Leveret, evaluate, 'at most', 0.25),
      ],
    },
    {
      id: 'singles',
      title: `${mediumText} single sprites`,
      entrants: {
        Leveret: () => leveret(singleSwarm(makeSwarm(medium))),
        GSAP: async () => (await pixi()).gsapSwarm(makeSwarm(medium)),
      },
      findings: ({ Leveret, GSAP }) => [
        // GSAP sets a tween up when it first runs, and Leveret uploads then.
        finding(
          "Build and first frame, of GSAP's",
          (100 * (Leveret.build + Leveret.first)) / (GSAP.build + GSAP.first),
          '%',
          'at most',
          33,
        ),
        finding("Heap, of GSAP's", (100 * Leveret.heap) / GSAP.heap, '%', 'at most', 33),
        ratio('Main thread, faster than GSAP', 'main', GSAP, Leveret, 'at least', 100),
      ],
    },
    {
      id: 'reassign',
      title: '1,000 reassignments a frame, without drawing',
      entrants: Object.fromEntries(
        (['batch', 'singles'] as const).flatMap((kind) =>
          [medium, large].map((count) => [
            `${kind} of ${figure(count)}`,
            () => leveret(reassigning(count, kind), computeOnly),
          ]),
        ),
      ),
      findings: (results) =>
        ['batch', 'singles'].flatMap((kind) => {
          const [fewer, more] = [mediumText, largeText].map((count) => results[`${kind} of ${count}`]);
          return [
            finding(`Most uploaded in a frame, ${kind} of ${largeText}`, more.uploaded / 1024, ' KB', 'at most', 256),
            ratio(
              `Main thread at ${largeText} over that at ${mediumText}, ${kind}`,
              'main',
              more,
              fewer,
              'at most',
              1.25,
            ),
          ];
        }),
    },
    {
      id: 'growth',
      title: `Compute pass from ${largeText} to ${figure(10 * large)}`,
      entrants: {
        Once: () => leveret(eachSwarm(makeSwarm(large)), computeOnly),
        'Ten times': () => leveret(eachSwarm(makeSwarm(10 * large)), computeOnly),
      },
      findings: ({ Once: once, 'Ten times': tenfold }) => [
        ratio('Time', 'frame', tenfold, once, 'at most', 12),
        finding('GPU memory', tenfold.gpu / once.gpu, '×', 'at most', 12),
        finding('JavaScript memory', tenfold.heap / once.heap, '×', 'at most', 12),
      ],
    },
  ];
}

/** The sections with these ids, or all of them. */
export function chooseSections(scale: number, ids: readonly string[]): Section[] {
  const all = sections(scale);
  const unknown = ids.find((id) => !all.some((section) => section.id === id));
  if (unknown) throw new Error(`There is no section '${unknown}'. Use: ${all.map(({ id }) => id).join(', ')}.`);
  return all.filter(({ id }) => ids.length === 0 || ids.includes(id));
}
