// What is compared with what, and the targets. Peers are loaded only when their turn comes.
import { handKernel, handLoop } from './floors.js';
import {
  computeOnly,
  cpuSwarm,
  drawToTexture,
  eachSwarm,
  leveret,
  particles,
  randomSwarm,
  reassigning,
  singleSwarm,
} from './leveret.js';
import type { Measurement } from './measure.js';
import { type Contender, makeSwarm } from './workload.js';

export interface Finding {
  readonly work: string;
  readonly result: string;
  readonly target: string;
  /** Undefined where there is no target, or no figure. */
  readonly met: boolean | undefined;
}

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly entrants: Record<string, () => Promise<Contender>>;
  findings(results: Record<string, Measurement>): Finding[];
}

export const figure = (value: number): string =>
  Number.isFinite(value) ? Number(value.toPrecision(3)).toLocaleString('en') : 'not measured';

function finding(work: string, value: number, unit: string, rule?: 'at least' | 'at most', bound = NaN): Finding {
  const met = rule && Number.isFinite(value) ? (rule === 'at least' ? value >= bound : value <= bound) : undefined;
  return {
    work,
    result: figure(value) + (Number.isFinite(value) ? unit : ''),
    target: rule ? `${rule} ${bound}${unit}` : '',
    met,
  };
}

const pixi = (): Promise<typeof import('./pixi.js')> => import('./pixi.js');
const phaser = (): Promise<typeof import('./phaser.js')> => import('./phaser.js');

function swarmEntrants(count: number): Section['entrants'] {
  return {
    Leveret: () => leveret(eachSwarm(makeSwarm(count))),
    'Leveret, to a texture': () => leveret(eachSwarm(makeSwarm(count)), drawToTexture()),
    'Leveret, compute alone': () => leveret(eachSwarm(makeSwarm(count)), computeOnly),
    'Hand-written kernel': () => handKernel(makeSwarm(count)),
    PixiJS: async () => (await pixi()).pixiSwarm(makeSwarm(count)),
    Phaser: async () => (await phaser()).phaserSwarm(makeSwarm(count)),
  };
}

function swarmFindings(results: Record<string, Measurement>): Finding[] {
  const { Leveret, PixiJS, Phaser } = results;
  return [
    finding('Whole frame, faster than PixiJS', PixiJS.frame / Leveret.frame, '×', 'at least', 1),
    finding('The same, drawing to a texture', PixiJS.frame / results['Leveret, to a texture'].frame, '×'),
    finding('Whole frame, faster than Phaser', Phaser.frame / Leveret.frame, '×', 'at least', 8),
    finding(
      'Compute pass over the hand-written kernel',
      results['Leveret, compute alone'].frame / results['Hand-written kernel'].frame,
      '×',
      'at most',
      2,
    ),
  ];
}

/** `scale` multiplies every count; the targets are for a scale of 1. */
export function sections(scale: number): Section[] {
  const [small, medium, large] = [1e4, 1e5, 1e6].map((count) => Math.round(count * scale));
  const [smallText, mediumText, largeText] = [small, medium, large].map(figure);
  return [
    {
      id: 'medium',
      title: `Swarm of ${mediumText}`,
      entrants: swarmEntrants(medium),
      findings: (results) => [
        finding('Main thread, faster than PixiJS', results.PixiJS.main / results.Leveret.main, '×'),
        ...swarmFindings(results),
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
          finding('Main thread, faster than PixiJS', PixiJS.main / Leveret.main, '×', 'at least', 200),
          finding(
            `Main thread over that at ${smallText}`,
            Leveret.main / results[`Leveret, ${smallText} sprites`].main,
            '×',
            'at most',
            1.25,
          ),
          ...swarmFindings(results),
          finding('GPU memory a sprite', Leveret.gpu / large, ' B', 'at most', 80),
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
        finding(
          'Time over the hand-written loop',
          results.Leveret.main / results['Hand-written loop'].main,
          '×',
          'at most',
          3,
        ),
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
        finding('Main thread, faster than GSAP', GSAP.main / Leveret.main, '×', 'at least', 100),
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
            finding(
              `Main thread at ${largeText} over that at ${mediumText}, ${kind}`,
              more.main / fewer.main,
              '×',
              'at most',
              1.25,
            ),
          ];
        }),
    },
    {
      id: 'emitter',
      title: `Emitter with ${figure(large / 2)} alive`,
      entrants: {
        Leveret: () => leveret(particles(large / 2)),
        PixiJS: async () => (await pixi()).pixiParticles(large / 2),
      },
      findings: ({ Leveret, PixiJS }) => [
        finding('Main thread, faster than PixiJS', PixiJS.main / Leveret.main, '×', 'at least', 50),
        finding('Whole frame, faster than PixiJS', PixiJS.frame / Leveret.frame, '×'),
      ],
    },
    {
      id: 'growth',
      title: `Compute pass from ${largeText} to ${figure(10 * large)}`,
      entrants: {
        Once: () => leveret(eachSwarm(makeSwarm(large)), computeOnly),
        'Ten times': () => leveret(eachSwarm(makeSwarm(10 * large)), computeOnly),
      },
      findings: ({ Once: once, 'Ten times': tenfold }) => [
        finding('Time', tenfold.frame / once.frame, '×', 'at most', 12),
        finding('GPU memory', tenfold.gpu / once.gpu, '×', 'at most', 12),
        finding('JavaScript memory', tenfold.heap / once.heap, '×', 'at most', 12),
      ],
    },
  ];
}
