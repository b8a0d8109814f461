// What can be learnt only on a hardware GPU, as Markdown: how many sprites hold the frame rate, and where its time goes.
import { dots } from '../dots/leveret.js';
import { figure } from '../findings.js';
import { type Build, draw, eachSwarm, leveret } from '../leveret.js';
import { describeMachine, table } from '../report.js';
import { type Contender, makeSwarm, STEP } from '../workload.js';
import { capacityOf, displayPeriod } from './capacity.js';
import { PassTimer } from './pass-times.js';

interface Workload {
  ours(count: number): Build;
  pixi(count: number): Promise<Contender>;
}

const dotsThat = (blend: 'add' | 'normal'): Workload => ({
  ours: (count) => dots(makeSwarm(count), blend),
  pixi: async (count) => (await import('../dots/pixi.js')).dots(makeSwarm(count), blend),
});

const WORKLOADS: Record<string, Workload> = {
  Swarm: {
    ours: (count) => eachSwarm(makeSwarm(count)),
    pixi: async (count) => (await import('../pixi.js')).pixiSwarm(makeSwarm(count)),
  },
  'Dots, added': dotsThat('add'),
  'Dots, one over another': dotsThat('normal'),
};

/** PixiJS has an object for each particle, and more would fill a page's heap. */
const MOST = { ours: 16e6, pixi: 4e6 };
const TIMED_FRAMES = 15;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** The whole frame, and then each pass. */
async function timeFrames(build: Build, splat: boolean): Promise<string[]> {
  const timer = await PassTimer.open();
  const contender = await leveret(build, draw, { device: timer?.device, splat });
  contender.build();
  await contender.ready!();
  const frames: number[] = [];
  const passes: [string, number][][] = [];
  for (let frame = 0; frame < TIMED_FRAMES; frame++) {
    const began = performance.now();
    contender.frame(2 * frame * STEP);
    await contender.finish();
    frames.push(performance.now() - began);
    if (timer) passes.push(await timer.time(() => contender.frame((2 * frame + 1) * STEP)));
  }
  contender.destroy();
  timer?.device.destroy();
  const byPass = passes
    .at(-1)
    ?.map(([label], nth) => `${label.split('.').at(-1)} ${figure(median(passes.map((pass) => pass[nth]?.[1] ?? 0)))}`);
  return [figure(median(frames)), byPass?.join(', ') ?? 'no timestamp queries'];
}

/** `scale` multiplies every count. `say` is told what is being measured, which is shown on `stage`. */
export async function hardwareReport(
  scale: number,
  stage: HTMLElement,
  say: (status: string) => void,
): Promise<string> {
  const [machine, period] = [await describeMachine(), await displayPeriod()];
  const count = Math.round(1e6 * scale);
  const [capacities, times]: string[][][] = [[], []];
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const find = async (who: keyof typeof MOST, make: (count: number) => Promise<Contender>): Promise<string> => {
      const most = MOST[who] * scale;
      const held = await capacityOf((tried) => (say(`${name}: ${figure(tried)}`), make(tried)), period, most, stage);
      return held === 0 ? 'under 1,000' : figure(held) + (held >= most ? ' or more' : '');
    };
    capacities.push([
      name,
      await find('ours', (tried) => leveret(workload.ours(tried))),
      await find('pixi', (tried) => workload.pixi(tried)),
    ]);
    say(`${name}: timing passes`);
    times.push([name, ...(await timeFrames(workload.ours(count), true))]);
    if (name === 'Dots, added')
      times.push([`${name}, not splatted`, ...(await timeFrames(workload.ours(count), false))]);
  }
  return [
    machine,
    `### Sprites at ${Math.round(1000 / period)} frames a second`,
    table(['Scene', 'Leveret', 'PixiJS'], capacities),
    `### Leveret with ${figure(count)}`,
    table(['Scene', 'Whole frame, ms', "The GPU's time for each pass, ms"], times),
  ].join('\n\n');
}
