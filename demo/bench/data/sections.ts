import { FLOOR, overFloor } from '../floors.js';
import { figure, finding, ratio, type Section } from '../findings.js';
import { STEP } from '../workload.js';
import { copyOfTrips, points, vehicles, waves } from './leveret.js';
import { WAYPOINTS } from './workload.js';

const pixi = (): Promise<typeof import('./pixi.js')> => import('./pixi.js');
const deck = (): Promise<typeof import('./deck.js')> => import('./deck.js');

export function dataSections(scale: number): Section[] {
  const [medium, large] = [1e5, 1e6].map((count) => Math.round(count * scale));
  return [
    {
      id: 'vehicles',
      title: `${figure(medium)} vehicles of ${WAYPOINTS} waypoints, with heading`,
      entrants: {
        Leveret: () => vehicles(medium, false),
        PixiJS: async () => (await pixi()).vehicles(medium, false),
        'Leveret, seeking': () => vehicles(medium, true),
        'PixiJS, seeking': async () => (await pixi()).vehicles(medium, true),
        ...FLOOR,
        'Copying the arrays': () => copyOfTrips(medium),
      },
      findings: ({ Leveret, PixiJS, 'Leveret, seeking': seeking, ...rest }) => [
        ratio('Main thread, faster than PixiJS', 'main', PixiJS, Leveret),
        overFloor(Leveret, rest),
        ratio('The same with a seek in each frame', 'main', rest['PixiJS, seeking'], seeking),
        ratio('Whole frame, faster than PixiJS', 'frame', PixiJS, Leveret, 'at least', 1),
        finding(
          'Most uploaded in a frame, seeking or not',
          Math.max(Leveret.uploaded, seeking.uploaded) / 1024,
          ' KB',
          'at most',
          4,
        ),
        finding(
          'Building, over copying the arrays',
          Leveret.build / rest['Copying the arrays'].build,
          '×',
          'at most',
          10,
        ),
        finding('GPU memory a waypoint', Leveret.gpu / (medium * WAYPOINTS), ' B', 'at most', 20),
      ],
    },
    {
      id: 'layouts',
      title: `${figure(large)} points moving from one layout to another`,
      entrants: {
        Leveret: () => points(large, 'moves'),
        'deck.gl': async () => (await deck()).points(large, 'moves'),
        'Leveret, starting': () => points(large, 'restarts', STEP / 2),
        'Leveret, interrupting': () => points(large, 'restarts'),
        'deck.gl, starting': async () => (await deck()).points(large, 'restarts'),
      },
      findings: ({ Leveret, 'deck.gl': peer, 'Leveret, starting': ours, 'deck.gl, starting': theirs, ...rest }) => [
        ratio('Starting the transition, faster than deck.gl', 'main', theirs, ours, 'at least', 1),
        ratio('The same until its first frame is drawn', 'frame', theirs, ours, 'at least', 1),
        ratio('Starting one in the middle of another', 'main', theirs, rest['Leveret, interrupting']),
        ratio('Main thread, faster than deck.gl', 'main', peer, Leveret, 'at least', 1),
        ratio('Whole frame, faster than deck.gl', 'frame', peer, Leveret, 'at least', 1),
      ],
    },
    {
      id: 'circles',
      title: `${figure(large)} circles of 3 pixels`,
      entrants: { Leveret: () => points(large, 'still'), 'deck.gl': async () => (await deck()).points(large, 'still') },
      findings: ({ Leveret, 'deck.gl': peer }) => [
        ratio('Whole frame, faster than deck.gl', 'frame', peer, Leveret, 'at least', 1),
      ],
    },
    {
      id: 'formula',
      title: `A formula on ${figure(large)} sprites, without drawing`,
      entrants: { Formula: () => waves(large, true), Methods: () => waves(large, false) },
      findings: ({ Formula, Methods }) => [
        ratio('Time over that with methods', 'frame', Formula, Methods, 'at most', 1.1),
      ],
    },
  ];
}
