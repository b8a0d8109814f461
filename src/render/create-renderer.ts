import { fail, messageOf } from '../base/error.js';
import type { PixelData } from '../texture/pixels.js';
import { type Choices, parseOptions, type RendererOptions } from './options.js';
import { Renderer } from './renderer.js';
import type { Backend } from './shared/backend.js';
import { parseCanvas, Surface } from './shared/surface.js';
import { Connection } from './webgpu/connection.js';
import { requestDevice, usableDevice } from './webgpu/device/request-device.js';
import { WebGpuBackend } from './webgpu/webgpu-backend.js';

async function fallBack(surface: Surface, choices: Choices, why: unknown): Promise<Backend> {
  if (!choices.fallback)
    fail(`${messageOf(why)} To draw with WebGL 2 instead, give createRenderer { fallback: webgl }.`, why);
  try {
    return await choices.fallback.open(surface, choices);
  } catch (error) {
    fail(`${messageOf(why)} ${messageOf(error)}`, error);
  }
}

async function openBackend(surface: Surface, choices: Choices): Promise<Backend> {
  let device: GPUDevice;
  try {
    device = choices.device ? usableDevice(choices.device) : await requestDevice();
  } catch (why) {
    return fallBack(surface, choices, why);
  }
  try {
    const connection = new Connection(surface, choices);
    connection.adopt(device, !choices.device);
    return new WebGpuBackend(connection);
  } catch (error) {
    if (!choices.device) device.destroy();
    throw error;
  }
}

/** Makes a renderer without a canvas, as in Node and Deno. Its frames come from `snapshot`. */
export function createRenderer(
  size: { readonly width: number; readonly height: number; readonly getContext?: never },
  options?: RendererOptions,
): Promise<Renderer<PixelData>>;
/**
 * Makes a renderer for a canvas. Without WebGPU or a `fallback` it rejects, with a message that says why and what to do.
 *
 * @example
 * const renderer = await createRenderer(canvas, { background: '#101828', fallback: webgl });
 * renderer.start(scene);
 */
export function createRenderer(
  canvas: HTMLCanvasElement | OffscreenCanvas,
  options?: RendererOptions,
): Promise<Renderer>;
export async function createRenderer(canvas: unknown, options: RendererOptions = {}): Promise<Renderer<PixelData>> {
  const choices = parseOptions(options);
  const surface = new Surface(parseCanvas(canvas), choices.pixelRatio);
  try {
    return new Renderer(await openBackend(surface, choices), surface, choices.onError);
  } catch (error) {
    surface.destroy();
    throw error;
  }
}
