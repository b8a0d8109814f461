import { figure, finding, ratio, type Section } from '../findings.js';
import { FLOOR, overFloor } from '../floors.js';
import { fountain, volleys } from './leveret.js';

export function particleSections(scale: number): Section[] {
  const [alive, bursts] = [500_000, 200].map((count) => Math.ceil(count * scale));
  return [
    {
      id: 'emitter',
      title: `Emitter with ${figure(alive)} alive`,
      entrants: {
        Leveret: () => fountain(alive, false),
        'Leveret, seeking': () => fountain(alive, true),
        ...FLOOR,
        PixiJS: async () => (await import('../pixi.js')).pixiParticles(alive),
      },
      findings: ({ Leveret, 'Leveret, seeking': seeking, PixiJS, ...rest }) => [
        overFloor(Leveret, rest),
        ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret),
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret),
        finding(
          'Most uploaded in a frame, seeking or not',
          Math.max(Leveret.uploaded, seeking.uploaded) / 1024,
          ' KB',
          'at most',
          1,
        ),
        ratio('Main thread with a seek of a day, over that without', 'main', seeking, Leveret, 'at most', 1.25),
      ],
    },
    {
      id: 'volleys',
      title: `${figure(bursts)} bursts a frame, without drawing`,
      entrants: {
        'Of 10': () => volleys(bursts, 10),
        'Of 100': () => volleys(bursts, 100),
        'Ten times the bursts': () => volleys(10 * bursts, 10),
      },
      findings: ({ 'Of 10': few, 'Of 100': large, 'Ten times the bursts': many }) => [
        ratio('Main thread with ten times the particles', 'main', large, few, 'at most', 1.5),
        ratio('Main thread with ten times the bursts', 'main', many, few, 'at most', 12),
      ],
    },
  ];
}
