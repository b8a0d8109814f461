import {
  Clock,
  createRenderer,
  type CurveName,
  each,
  lerp,
  loadTexture,
  random,
  type Renderer,
  type RendererOptions,
  Scene,
  type Sprite,
  type SpriteProps,
  type Texture,
  transitions,
  type Value,
  wrap,
} from 'leveret';
import * as library from 'leveret';
import {
  type Contender,
  finishWebGl,
  FIRST_COLOUR,
  HEIGHT,
  makeCanvas,
  makeDot,
  PERIOD,
  SCALE,
  SECOND_COLOUR,
  seeded,
  type Swarm,
  WIDTH,
} from './workload.js';

type Numbers = Record<Exclude<keyof Swarm, 'count'>, Value>;

/** With a `spread` of 10 the sprites roam ten canvases each way, and 1% of them are in view. */
export function swarmProps(texture: Texture, { x0, x1, y0, y1, scaleDt, colourDt }: Numbers, spread = 1): SpriteProps {
  return {
    texture,
    x: wrap([0, WIDTH * spread], lerp(x0, x1, { dt: PERIOD, extend: 'extrapolate' })),
    y: wrap([0, HEIGHT * spread], lerp(y0, y1, { dt: PERIOD, extend: 'extrapolate' })),
    rot: lerp(0, 360, { dt: PERIOD, extend: 'extrapolate' }),
    scale: lerp(SCALE[0], SCALE[1], { dt: scaleDt, extend: 'reverse' }),
    rgba: lerp(FIRST_COLOUR, SECOND_COLOUR, { dt: colourDt, extend: 'reverse' }),
  };
}

function numbersOf({ x0, x1, y0, y1, scaleDt, colourDt }: Swarm, take: (column: Float32Array) => Value): Numbers {
  return { x0: take(x0), x1: take(x1), y0: take(y0), y1: take(y1), scaleDt: take(scaleDt), colourDt: take(colourDt) };
}

export function randomNumbers(spread = 1): Numbers {
  const [across, down] = [WIDTH * spread, HEIGHT * spread];
  return {
    x0: random(0, across),
    x1: random(0, across),
    y0: random(0, down),
    y1: random(0, down),
    scaleDt: random(250, 1250),
    colourDt: random(500, 3500),
  };
}

type Step = (scene: Scene, renderer: Renderer) => void;
/** What a scene does before each frame: `simulate` is not timed, and `update` is. */
interface Routine {
  simulate?(time: number): void;
  update?(this: void): void;
}

export type Build = (scene: Scene, texture: Texture) => Routine | void;

export const draw: Step = (scene, renderer) => renderer.render(scene);
export const computeOnly: Step = (scene, renderer) => renderer.compute(scene);

/** The whole frame but for handing it to the page, which is a costly copy on a software GPU. */
export function drawToTexture(): (shown: library.Shown, renderer: Renderer) => void {
  let target: GPUTexture | undefined;
  return (scene, renderer) => {
    const { device } = renderer;
    const renderAttachment = 16;
    target ??= device.createTexture({ size: [WIDTH, HEIGHT], format: 'rgba8unorm', usage: renderAttachment });
    const encoder = device.createCommandEncoder();
    renderer.encode(scene, encoder, target);
    device.queue.submit([encoder.finish()]);
  };
}

/** As in a browser that has no WebGPU. An earlier revision may lack the export, and still has to load this file. */
export async function onWebGl(build: Build): Promise<Contender> {
  Object.defineProperty(navigator, 'gpu', { value: undefined });
  const contender = await leveret(build, draw, { fallback: library.webgl });
  return { ...contender, verify: undefined, finish: () => finishWebGl(contender.canvas!.getContext('webgl2')!) };
}

export async function leveret(
  build: Build,
  step: Step | null = draw,
  options: RendererOptions = {},
): Promise<Contender> {
  const canvas = makeCanvas();
  const renderer = await createRenderer(canvas, { ...options, pixelRatio: 1 });
  const texture = await loadTexture(makeDot());
  const scene = new Scene({ clock: new Clock() });
  let routine: Routine = {};
  return {
    canvas: step && step !== computeOnly ? canvas : undefined,
    build: () => void (routine = build(scene, texture) ?? {}),
    ready: () => renderer.ready(scene),
    simulate: (time) => routine.simulate?.(time),
    present: () => renderer.render(scene),
    frame(time) {
      scene.clock.time = time;
      routine.update?.();
      step?.(scene, renderer);
    },
    finish: () => renderer.device.queue.onSubmittedWorkDone(),
    verify() {
      const { uploadedBytes, cpuEvaluated } = renderer.stats;
      if (step && (uploadedBytes === 0 || cpuEvaluated > 0))
        throw new Error(`Leveret sent ${uploadedBytes} bytes and left ${cpuEvaluated} values to the CPU.`);
    },
    stats: () => renderer.stats,
    destroy: () => renderer.destroy(),
  };
}

export const eachSwarm =
  (swarm: Swarm): Build =>
  (scene, texture) =>
    void scene.spawn(swarm.count, swarmProps(texture, numbersOf(swarm, each)));

export const randomSwarm =
  (count: number, spread = 1): Build =>
  (scene, texture) =>
    void scene.spawn(count, swarmProps(texture, randomNumbers(spread), spread));

export const singleSwarm =
  (swarm: Swarm): Build =>
  (scene, texture) => {
    for (let at = 0; at < swarm.count; at++)
      scene.sprite(
        swarmProps(
          texture,
          numbersOf(swarm, (column) => column[at]),
        ),
      );
  };

export const cpuSwarm =
  (swarm: Swarm, refills = true): Build =>
  (scene, texture) => {
    const batch = scene.spawn(swarm.count, swarmProps(texture, numbersOf(swarm, each)));
    const values = refills ? batch.evaluate() : undefined;
    return { update: () => void batch.evaluate(values) };
  };

/** Each frame but the first follows the assignment of a kind of anim that has no kernel yet. */
export const retargeting =
  (swarm: Swarm): Build =>
  (scene, texture) => {
    const batch = scene.spawn(swarm.count, swarmProps(texture, numbersOf(swarm, each)));
    const curves = Object.keys(transitions).filter((name) => name.includes('_')) as CurveName[];
    let frames = 0;
    return {
      simulate() {
        if (frames++ > 0)
          batch.x = lerp({ end: each(swarm.x1), dt: each(swarm.colourDt), easing: curves[frames % curves.length] });
      },
    };
  };

/** Gives a new anim to 1,000 sprites a frame, picked at random. */
export const reassigning =
  (count: number, kind: 'batch' | 'singles'): Build =>
  (scene, texture) => {
    const next = seeded(2);
    const batch = scene.spawn(kind === 'batch' ? count : 0, swarmProps(texture, randomNumbers()));
    const singles: Sprite[] = [];
    while (kind === 'singles' && singles.length < count) {
      singles.push(scene.sprite({ texture, x: lerp(0, WIDTH * next(), { dt: PERIOD }), y: HEIGHT * next() }));
    }
    const update = (): void => {
      for (let nth = 0; nth < 1000; nth++) {
        const at = Math.floor(next() * count);
        (kind === 'batch' ? batch.at(at) : singles[at]).x = lerp({ end: WIDTH * next(), dt: PERIOD });
      }
    };
    return { update };
  };
