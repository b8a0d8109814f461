// The page in which one contender runs. The benchmark's page and `npm run bench` drive it from outside.
import type { Lane } from './measure.js';
import { describeMachine } from './report.js';
import { chooseSections } from './sections.js';
import { Trial } from './trial.js';

let trial: Trial;

const lane: Omit<Lane, 'close'> = {
  async warmUp(scale, section, name) {
    trial = new Trial(await chooseSections(scale, [section])[0].entrants[name](), 1 / Math.sqrt(scale));
    return trial.warmUp();
  },
  takeTurn: () => trial.takeTurn(),
  conclude: () => trial.conclude(),
};

Object.assign(globalThis, { contender: { ...lane, describeMachine } });
