// What browser tests have at hand in the page: the library, and helpers.
import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';
import { buildAnim } from './anim-tree.js';
import { runDatasetModel } from './dataset-model.js';
import { readerOf, runFollowModel } from './follow-model.js';
import { forwardParticles } from './forward-particles.js';
import { JOURNEYS } from './journeys.js';
import { runModel } from './model.js';
import { KINDS, makeRegion, makeTarget } from './query-scene.js';
import { randomRule, session } from './random-rules.js';
import { makeTrapping } from './trapping.js';
import { runTwins } from './twin-scenes.js';

const cleanUps: (() => void)[] = [];
const errors: string[] = [];
const canvases = new WeakMap<L.Renderer, HTMLCanvasElement>();
let sharedDevice: GPUDevice | undefined;

const FALLS_BACK = location.search === '?webgl';

async function newDevice(
  requiredLimits: Record<string, number> = { maxStorageBuffersInVertexStage: 4, maxTextureDimension2D: 8192 },
  reports = true,
) {
  const core = await navigator.gpu?.requestAdapter();
  const adapter =
    core ?? (await navigator.gpu?.requestAdapter({ featureLevel: 'compatibility' } as GPURequestAdapterOptions));
  if (!adapter) throw new Error('This browser has no WebGPU adapter, and the GPU tests need one.');
  const device = await adapter.requestDevice(core ? {} : { requiredLimits });
  if (reports)
    device.addEventListener('uncapturederror', (event) =>
      errors.push((event as GPUUncapturedErrorEvent).error.message),
    );
  return device;
}

const limitedDevices = new Map<string, GPUDevice>();

/** A real device that owns up to less than it has, so that a small scene takes several pages. Undefined for no limits. */
async function limitedDevice(lower: Record<string, number>) {
  const key = JSON.stringify(lower);
  if (key !== '{}' && !FALLS_BACK && !limitedDevices.has(key)) {
    const device = await newDevice();
    const limits = {};
    for (const name in device.limits) limits[name] = lower[name] ?? device.limits[name];
    limitedDevices.set(key, Object.defineProperty(device, 'limits', { value: limits }));
  }
  return limitedDevices.get(key);
}

/** A scene on a clock of its own, and a renderer. `own: true` has the renderer get a device for itself. */
async function stage(width = 8, height = 8, { own = false, ...options }: L.RendererOptions & { own?: boolean } = {}) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const device = own || FALLS_BACK ? undefined : (options.device ?? (sharedDevice ??= await newDevice()));
  const renderer = await L.createRenderer(canvas, {
    onError: (error) => errors.push(error.message),
    ...(FALLS_BACK && { fallback: L.webgl }),
    ...options,
    device,
  });
  if (FALLS_BACK && renderer.backend !== 'webgl')
    throw new Error('This browser has a WebGPU adapter, so the fallback is not being tested.');
  canvases.set(renderer, canvas);
  cleanUps.push(() => {
    renderer.destroy();
    canvas.remove();
  });
  const clock = new L.Clock();
  return { canvas, renderer, clock, scene: new L.Scene({ clock }) };
}

const PALETTE: Record<string, number[]> = {
  '.': [0, 0, 0, 255],
  W: [255, 255, 255, 255],
  R: [255, 0, 0, 255],
  G: [0, 255, 0, 255],
  B: [0, 0, 255, 255],
  Y: [255, 255, 0, 255],
  C: [0, 255, 255, 255],
  M: [255, 0, 255, 255],
  _: [0, 0, 0, 0],
};

/** An image from rows of palette letters. */
function image(rows: string[]) {
  return new ImageData(
    new Uint8ClampedArray(
      rows
        .join('')
        .split('')
        .flatMap((letter) => PALETTE[letter]),
    ),
    rows[0].length,
    rows.length,
  );
}

/** An opaque image of random colours. */
function noise(width: number, height: number, seed: number) {
  const next = seeded(seed);
  const data = new Uint8ClampedArray(4 * width * height).map((_, at) => (at % 4 === 3 ? 255 : 255 * next()));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}

const pixel = ({ data, width }: ImageData, x: number, y: number) => [
  ...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)),
];

/** Premultiplied, since a faint pixel's straight colour is coarse. */
const lightOf = ({ data }: ImageData) =>
  Array.from(data, (value, at) => (at % 4 === 3 ? value : (value * data[at | 3]) / 255));

/** The middle of a picture's red light, in its pixels, and the sum of that light. */
function centroid(picture: ImageData) {
  const sums = { x: 0, y: 0, light: 0 };
  for (let at = 0; at < picture.data.length / 4; at++) {
    const light = (picture.data[4 * at] * picture.data[4 * at + 3]) / 255 ** 2;
    sums.x += light * ((at % picture.width) + 0.5);
    sums.y += light * (Math.floor(at / picture.width) + 0.5);
    sums.light += light;
  }
  return { x: sums.x / sums.light, y: sums.y / sums.light, light: sums.light };
}

/** A frame in a target of 16-bit floats, four numbers a pixel. */
async function readHalfFloats(renderer: L.Renderer, shown: L.Shown, width: number, height: number) {
  const { device } = renderer;
  const texture = device.createTexture({ size: [width, height], format: 'rgba16float', usage: 17 });
  const bytesPerRow = 256 * Math.ceil(width / 32);
  const buffer = device.createBuffer({ size: bytesPerRow * height, usage: 9 });
  const encoder = device.createCommandEncoder();
  renderer.encode(shown, encoder, texture);
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(1);
  return Array.from(new Uint16Array(buffer.getMappedRange()), (bits) =>
    bits < 1024 ? bits * 2 ** -24 : (1024 + (bits & 1023)) * 2 ** ((bits >> 10) - 25),
  ).filter((_, at) => at % (bytesPerRow / 2) < 4 * width);
}

/** An image as rows of palette letters, with `?` for any other colour. */
function letters(picture: ImageData) {
  const letterAt = (x: number, y: number) =>
    Object.keys(PALETTE).find((key) =>
      pixel(picture, x, y).every((value, at) => Math.abs(value - PALETTE[key][at]) <= 1),
    ) ?? '?';
  return Array.from({ length: picture.height }, (_, y) =>
    Array.from({ length: picture.width }, (_, x) => letterAt(x, y)).join(''),
  );
}

async function imageUrl(rows: string[]) {
  const canvas = new OffscreenCanvas(rows[0].length, rows.length);
  canvas.getContext('2d')!.putImageData(image(rows), 0, 0);
  return URL.createObjectURL(await canvas.convertToBlob());
}

const pngBytes = async (rows: string[]) => [...new Uint8Array(await (await fetch(await imageUrl(rows))).arrayBuffer())];

const fileUrl = (content: string) => URL.createObjectURL(new Blob([content]));

/** Loads an atlas from JSON and one picture. */
async function atlas(json: { meta?: object } & Record<string, unknown>, rows: string[], options?: L.TextureOptions) {
  return L.loadAtlas(
    fileUrl(JSON.stringify({ ...json, meta: { ...json.meta, image: await imageUrl(rows) } })),
    options,
  );
}

function largestGap(a: ArrayLike<number>, b: ArrayLike<number>, period = Infinity) {
  let largest = a.length === b.length ? 0 : 1e30;
  for (let at = 0; at < a.length; at++) {
    const gap = Math.abs(a[at] - b[at]) % period;
    largest = Math.max(largest, Number.isNaN(gap) ? 1e30 : Math.min(gap, period - gap));
  }
  return largest;
}

/** The standard workload, on a canvas of 1280 × 720. */
function swarm(): L.SpriteProps {
  const drift = (size: number) =>
    L.wrap([0, size], L.lerp(L.random(0, size), L.random(0, size), { dt: 2000, extend: 'extrapolate' }));
  return {
    x: drift(1280),
    y: drift(720),
    rot: L.lerp(0, 360, { dt: 2000, extend: 'extrapolate' }),
    scale: L.lerp(0.1, 1, { dt: L.random(250, 1250), extend: 'reverse' }),
    rgba: L.lerp([0.5, 0.2, 1, 0.2], [0, 0.8, 0, 0.6], { dt: L.random(500, 3500), extend: 'reverse' }),
    size: 4,
  };
}

async function failure(work: () => unknown) {
  try {
    await work();
    return 'nothing was thrown';
  } catch (error) {
    return String(error);
  }
}

async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 3000) throw new Error(`This never came true: ${condition.toString()}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** Takes a renderer's own device or its context away, and waits for it to say so. */
async function lose(renderer: L.Renderer) {
  const context =
    renderer.backend === 'webgl'
      ? canvases.get(renderer)!.getContext('webgl2')!.getExtension('WEBGL_lose_context')!
      : undefined;
  if (context) context.loseContext();
  else renderer.device.destroy();
  await until(() => errors.length > 0);
  context?.restoreContext();
  if (!/was lost/.test(errors[0])) throw new Error(errors[0]);
  errors.shift();
}

/** Has a renderer start again on a new device, or a new context. */
const renew = async (renderer: L.Renderer) => (FALLS_BACK ? lose(renderer) : renderer.setDevice(await newDevice()));

async function cleanUp() {
  await sharedDevice?.queue.onSubmittedWorkDone();
  for (const step of cleanUps.splice(0)) step();
  L.setTime(0);
  return errors.splice(0);
}

const kit = {
  ...L,
  L,
  stage,
  newDevice,
  limitedDevice,
  makeTrapping,
  seeded,
  lightOf,
  centroid,
  readHalfFloats,
  image,
  noise,
  pixel,
  letters,
  imageUrl,
  pngBytes,
  fileUrl,
  atlas,
  largestGap,
  swarm,
  failure,
  until,
  lose,
  renew,
  loadMaps: () => import('./maps.js'),
  loadVue: () => import('@vue/reactivity'),
  buildAnim,
  forwardParticles,
  JOURNEYS,
  randomRule,
  session,
  readerOf,
  runDatasetModel,
  runFollowModel,
  runModel,
  runTwins,
  KINDS,
  makeRegion,
  makeTarget,
  errors,
  cleanUp,
};

export type Kit = typeof kit;

Object.assign(globalThis, { kit });
