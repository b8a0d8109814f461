import { figure, finding, ratio, type Section } from '../findings.js';

const ours = (): Promise<typeof import('./leveret.js')> => import('./leveret.js');

const PEERS = ['kdbush', 'flatbush', 'kdbush of enemies'];

export function querySections(scale: number): Section[] {
  const [labels, bullets, points] = [1e4, 1e5, 1e6].map((count) => Math.round(count * scale));
  return [
    {
      id: 'lasso',
      title: `A lasso of 100 corners over ${figure(points)} moving points`,
      entrants: {
        Leveret: async () => (await ours()).lasso(points, 'gpu'),
        'within() on the CPU': async () => (await ours()).lasso(points, 'cpu'),
        'evaluate() and a loop': async () => (await ours()).lasso(points, 'loop'),
      },
      findings: ({ Leveret, 'within() on the CPU': cpu, 'evaluate() and a loop': loop }) => [
        ratio('Main thread, faster than evaluate() and a loop', 'main', loop, Leveret, 'at least', 20),
        ratio('The same for within() on the CPU', 'main', loop, cpu),
      ],
    },
    {
      id: 'collide',
      title: `${figure(bullets)} moving bullets against ${figure(bullets / 50)} enemies`,
      entrants: {
        Leveret: async () => (await ours()).collisions(bullets, 1),
        ...Object.fromEntries(
          PEERS.map((name) => [
            name,
            () => ours().then(({ collisions, SEARCHES }) => collisions(bullets, 1, SEARCHES[name])),
          ]),
        ),
        'Ten times the sprites': async () => (await ours()).collisions(bullets, 10),
        'With a giant': async () => (await ours()).collisions(bullets, 1, undefined, true),
      },
      findings: ({ Leveret, ...rest }) => [
        ...PEERS.map((name) => ratio(`Faster than ${name}`, 'main', rest[name], Leveret, 'at least', 2)),
        ratio('Time with ten times the sprites', 'main', rest['Ten times the sprites'], Leveret, 'at most', 12),
        ratio(
          'Time with one enemy that covers a tenth of the field',
          'main',
          rest['With a giant'],
          Leveret,
          'at most',
          3,
        ),
      ],
    },
    {
      id: 'labels',
      title: `${figure(labels)} different labels`,
      entrants: {
        Leveret: async () => (await ours()).labels(labels),
        PixiJS: async () => (await import('./pixi.js')).labels(labels),
      },
      // PixiJS sets its text in the first frame.
      findings: ({ Leveret, PixiJS }) => [
        finding(
          'Build and first frame, faster than PixiJS',
          (PixiJS.build + PixiJS.first) / (Leveret.build + Leveret.first),
          '×',
          'at least',
          3,
        ),
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret),
      ],
    },
  ];
}
