// The scenes that ordinary programs have, each beside PixiJS.
import { FLOOR, overFloor } from '../floors.js';
import { figure, type Finding, finding, ratio, type Section } from '../findings.js';
import type { Measurement } from '../measure.js';
import type { Contender } from '../workload.js';
import * as ours from './leveret.js';

type Peer = typeof import('./pixi.js');

interface Everyday {
  readonly id: string;
  /** `#` stands for the count. */
  readonly title: string;
  readonly count: number;
  /** How many times faster than PixiJS's the main thread has to be. */
  readonly target?: number;
  readonly enter: (library: typeof ours | Peer, count: number) => Promise<Contender>;
  /** Other ways to write the scene with PixiJS. */
  readonly others?: Record<string, (peer: Peer, count: number) => Promise<Contender>>;
  also?(leveret: Measurement, count: number): Finding;
}

const draws = (leveret: Measurement): Finding => finding('Draws', leveret.draws, '', 'at most', 2);
const dispatches = (leveret: Measurement): Finding => finding('Dispatches', leveret.dispatches, '', 'at most', 4);

const SCENES: readonly Everyday[] = [
  {
    id: 'writes',
    title: 'Writes: # sprites get x and y',
    count: 50_000,
    target: 3,
    enter: (library, count) => library.writes(count),
    others: { 'PixiJS, as particles': (peer, count) => peer.arrays(count) },
    also: ({ garbage }, count) =>
      finding('Garbage for each number written', garbage / (2 * count), ' B', 'at most', 0.5),
  },
  {
    id: 'arrays',
    title: 'Arrays: a batch of # gets two columns',
    count: 300_000,
    target: 1.5,
    enter: (library, count) => library.arrays(count),
  },
  {
    id: 'textures',
    title: 'Textures: # sprites of 8 images',
    count: 10_000,
    target: 3,
    enter: (library, count) => library.textures(count),
    also: draws,
  },
  {
    id: 'mixed',
    title: 'Mixed: # sprites, an image for every ten, with atlases, filters and blends',
    count: 10_000,
    target: 3,
    enter: (library, count) => library.mixed(count),
    also: draws,
  },
  {
    id: 'depth',
    title: 'Depth: # sprites get x, y and z',
    count: 10_000,
    target: 4,
    enter: (library, count) => library.writes(count, true),
  },
  {
    id: 'emitters',
    title: 'Emitters: # of 50 particles',
    count: 1000,
    enter: (library, count) => library.emitters(count),
    also: dispatches,
  },
  {
    id: 'batches',
    title: 'Batches: # of 1 to 99 sprites',
    count: 1000,
    enter: (library, count) => library.batches(count),
    also: dispatches,
  },
  {
    id: 'bursts',
    title: 'Bursts: # emitters of 1 to 99 particles, with no births',
    count: 1000,
    enter: (library, count) => library.bursts(count),
    also: dispatches,
  },
  {
    id: 'churn',
    title: 'Churn: # tweened bullets, a fortieth replaced in each frame',
    count: 20_000,
    target: 12,
    enter: (library, count) => library.churn(count),
    others: { 'PixiJS, in one loop': (peer, count) => peer.loopedChurn(count) },
  },
  { id: 'fill', title: 'Fill: # flipbooks of 48 × 48', count: 5000, enter: (library, count) => library.fill(count) },
];

export function everydaySections(scale: number): Section[] {
  return SCENES.map((scene) => {
    const count = Math.round(scene.count * scale);
    const { id, title, target, others = {} } = scene;
    const peers = { PixiJS: scene.enter, ...others };
    return {
      id,
      title: title.replace('#', figure(count)),
      entrants: {
        Leveret: () => scene.enter(ours, count),
        ...(id === 'emitters' && FLOOR),
        ...Object.fromEntries(
          Object.entries(peers).map(([name, enter]) => [name, async () => enter(await import('./pixi.js'), count)]),
        ),
      },
      findings: ({ Leveret, PixiJS, ...rest }) => [
        ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret, target ? 'at least' : undefined, target),
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 1),
        ...Object.keys(others).map((name) => ratio(`Main thread, faster than ${name}`, 'main', rest[name], Leveret)),
        ...(id === 'emitters' ? [overFloor(Leveret, rest)] : []),
        ...(scene.also ? [scene.also(Leveret, count)] : []),
      ],
    };
  });
}
