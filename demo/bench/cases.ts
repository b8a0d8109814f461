// Everything that is measured, by name. Peers are loaded only when their turn comes.
import { handKernel, handLoop } from './floors.js';
import { computeOnly, cpuSwarm, eachSwarm, leveret, particles, randomSwarm, reassigning, singleSwarm } from './leveret.js';
import { type Contender, makeSwarm } from './workload.js';

export const CASES = {
  leveret: (count) => leveret(eachSwarm(makeSwarm(count))),
  pixi: async (count) => (await import('./pixi.js')).pixiSwarm(makeSwarm(count)),
  gsap: async (count) => (await import('./pixi.js')).gsapSwarm(makeSwarm(count)),
  phaser: async (count) => (await import('./phaser.js')).phaserSwarm(makeSwarm(count)),
  compute: (count) => leveret(eachSwarm(makeSwarm(count)), computeOnly),
  'hand-kernel': (count) => handKernel(makeSwarm(count)),
  cpu: (count) => leveret(cpuSwarm(makeSwarm(count)), null),
  'hand-loop': (count) => handLoop(makeSwarm(count)),
  random: (count) => leveret(randomSwarm(count)),
  'random-compute': (count) => leveret(randomSwarm(count), computeOnly),
  'one-percent': (count) => leveret(randomSwarm(count, 10)),
  singles: (count) => leveret(singleSwarm(makeSwarm(count))),
  'reassign-batch': (count) => leveret(reassigning(count, 'batch'), computeOnly),
  'reassign-singles': (count) => leveret(reassigning(count, 'singles'), computeOnly),
  emitter: (count) => leveret(particles(count)),
  'pixi-emitter': async (count) => (await import('./pixi.js')).pixiParticles(count),
} satisfies Record<string, (count: number) => Promise<Contender>>;

export type CaseName = keyof typeof CASES;
