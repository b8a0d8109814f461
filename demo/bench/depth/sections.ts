import { figure, finding, ratio, type Section } from '../findings.js';
import { family, swarm, walkers } from './leveret.js';

export function depthSections(scale: number): Section[] {
  const [small, medium, large] = [1e4, 1e5, 1e6].map((count) => Math.round(count * scale));
  return [
    {
      id: 'walkers',
      title: `${figure(medium)} walkers of 4 textures, with z following y`,
      entrants: { Leveret: () => walkers(medium), PixiJS: async () => (await import('./pixi.js')).walkers(medium) },
      findings: ({ Leveret, PixiJS }) => [
        ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret, 'at least', 100),
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 2),
        finding('Draws', Leveret.draws, '', 'at most', 2),
        finding('Most uploaded in a frame', Leveret.uploaded / 1024, ' KB', 'at most', 4),
      ],
    },
    {
      id: 'sorting',
      title: `Sorting the swarm of ${figure(large)}`,
      entrants: {
        Unsorted: () => swarm(large, false),
        Sorted: () => swarm(large, true),
        // Its frames are too slow to draw four more for the check of its pixels.
        'Ten times': async () => ({ ...(await swarm(10 * large, true)), canvas: undefined }),
      },
      findings: ({ Unsorted, Sorted, 'Ten times': tenfold }) => [
        ratio('Whole frame, over that unsorted', 'frame', Sorted, Unsorted, 'at most', 1.5),
        finding('More GPU memory a sprite', (Sorted.gpu - Unsorted.gpu) / large, ' B', 'at most', 24),
        ratio('Whole frame of ten times as many', 'frame', tenfold, Sorted, 'at most', 12),
      ],
    },
    {
      id: 'parents',
      title: 'A container that is moved, turned and faded',
      entrants: {
        Few: () => family(small, 'batch'),
        Batch: () => family(large, 'batch'),
        Singles: () => family(large, 'singles'),
      },
      findings: ({ Few, Batch, Singles }) => [
        ratio(`Main thread with a batch of ${figure(large)}, over that with ${figure(small)}`, 'main', Batch, Few),
        ratio(`The same with ${figure(large)} single sprites`, 'main', Singles, Few),
        finding('Most uploaded in a frame', Math.max(Batch.uploaded, Singles.uploaded), ' B'),
      ],
    },
  ];
}
