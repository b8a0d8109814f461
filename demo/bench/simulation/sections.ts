import { figure, finding, ratio, type Section } from '../findings.js';
import { FLOOR, overFloor } from '../floors.js';
import { computeOnly, drawToTexture, leveret } from '../leveret.js';
import type { Contender } from '../workload.js';
import { handLoop, handStep } from './floors.js';
import { replay, sand } from './leveret.js';

const REPLAYED = 600;

const three = async (count: number, drawn: boolean): Promise<Contender> =>
  (await import('./three.js')).threeSand(count, drawn);

export function simulationSections(scale: number): Section[] {
  const [tenth, count] = [1e5, 1e6].map((size) => Math.round(size * scale));
  return [
    {
      id: 'sand',
      title: `Sand: ${figure(count)} simulated particles, drawn as additive dots`,
      isNew: true,
      entrants: {
        Leveret: () => leveret(sand(count, { drawn: true }), drawToTexture()),
        'three.js': () => three(count, true),
        ...FLOOR,
      },
      findings: (results) => [
        ratio('Whole frame, faster than three.js', 'frame', results['three.js'], results.Leveret, 'at least', 3),
        overFloor(results.Leveret, results),
        finding('Most uploaded in a frame', results.Leveret.uploaded / 1024, ' KB', 'at most', 1),
      ],
    },
    {
      id: 'step',
      title: `A step of ${figure(count)} particles of sand, without drawing`,
      isNew: true,
      entrants: {
        Leveret: () => leveret(sand(count), computeOnly),
        'Hand-written kernel': () => handStep(count),
        'three.js': () => three(count, false),
        'A tenth as many': () => leveret(sand(tenth), computeOnly),
        [`${REPLAYED} steps at once`]: () => replay(count, REPLAYED),
      },
      findings: ({ Leveret, ...rest }) => [
        ratio('Time over the hand-written kernel', 'frame', Leveret, rest['Hand-written kernel'], 'at most', 1.25),
        ratio('Faster than three.js', 'frame', rest['three.js'], Leveret, 'at least', 1),
        ratio('Time over that of a tenth as many', 'frame', Leveret, rest['A tenth as many'], 'at most', 12),
        finding(
          'A replayed step over a live one',
          rest[`${REPLAYED} steps at once`].frame / REPLAYED / Leveret.frame,
          '×',
          'at most',
          1,
        ),
      ],
    },
    {
      id: 'twin',
      title: `A step of ${figure(tenth)} particles of sand on the CPU`,
      isNew: true,
      entrants: {
        Leveret: async () => ({
          ...(await leveret(sand(tenth, { evaluator: 'cpu' }), computeOnly)),
          verify: undefined,
        }),
        'Hand-written loop': () => handLoop(tenth),
      },
      findings: (results) => [
        ratio('Time over the hand-written loop', 'main', results.Leveret, results['Hand-written loop'], 'at most', 2),
      ],
    },
  ];
}
