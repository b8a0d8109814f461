import order from '../../../../shaders/render/webgpu/draw/order.wgsl?raw';
import pick from '../../../../shaders/render/webgpu/draw/pick.wgsl?raw';
import { type Found, leastAlphaOf, type Probe, slotsAmong } from '../../shared/probe.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { STORAGE } from '../device/memory.js';
import { WORKGROUP } from '../device/wgsl.js';
import { type Collect, collectAll, staged } from './readback.js';
import { PICKS_A_THREAD, PRELUDE } from './shader-prelude.js';
import { Shot } from './shot.js';

export const PICK: Shader = {
  name: 'pick',
  variantBy: 'uses',
  code: PRELUDE + order + pick,
  bindings: { 0: 'uniform', 1: READ, 2: READ, 3: READ, 4: READ, 5: READ, 6: 'uniform', 7: WRITE, 8: READ },
};

/** The words of `Pick` before its candidates, and of each of those. */
export const PICK_HEADER = 4;
export const CANDIDATE_WORDS = 4;

/** The topmost sprite at a point, or the nearest. */
export function readPick(commands: Commands, shot: Shot, probe: Probe): Collect<Found> {
  const { gpu, list, compute, data } = shot.source;
  const { culler, segments } = shot.visible;
  const shader = compute.store.layout.specialise(PICK);
  const threads = WORKGROUP * Math.ceil(segments.positions / (WORKGROUP * PICKS_A_THREAD));
  const bytes = 4 * (PICK_HEADER + CANDIDATE_WORDS * threads);
  let top = { distance: Infinity, depth: 0, position: 0, slot: -1 };
  const compare = (result: ArrayBuffer): void => {
    const [words, floats] = [new Uint32Array(result, 0, bytes / 4), new Float32Array(result)];
    for (let at = PICK_HEADER; at < words.length; at += CANDIDATE_WORDS) {
      const [distance, depth, position] = [floats[at], words[at + 1], words[at + 2]];
      if (position > 0 && (top.distance - distance || depth - top.depth || position - top.position) > 0)
        top = { distance, depth, position, slot: words[at + 3] };
    }
  };
  const bounds = slotsAmong(probe, data);
  const among = gpu.memory.buffer('pick.among', 4 + bounds.byteLength, STORAGE);
  gpu.memory.write(among, 0, Uint32Array.of(bounds.length));
  gpu.memory.write(among, 4, bounds);
  gpu.memory.free(among);
  const parts = (threads > 0 ? compute.store.pages : []).map(({ origin }, page) => {
    const result = gpu.memory.buffer('pick.result', bytes, STORAGE);
    gpu.memory.write(result, 0, Float32Array.of(...probe.point, probe.radius, leastAlphaOf(probe)));
    const bindings = gpu.bind(
      new BindGroupCache(),
      shader,
      ...shot.spriteBuffers(page),
      culler.order,
      list.buffer,
      origin,
      result,
      among,
    );
    commands.run(shader, 'search', bindings, threads, culler.uses);
    gpu.memory.free(result);
    return staged(gpu, bytes, (staging) => commands.encoder.copyBufferToBuffer(result, 0, staging, 0, bytes), compare);
  });
  return collectAll(parts, () => top);
}
