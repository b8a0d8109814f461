// Finds a target's sprites in a region on the GPU, and brings back only the hits.
import { lowOf } from '../../../base/floats.js';
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import within from '../../../../shaders/render/webgpu/draw/within.wgsl?raw';
import { type CheckedRegion, Part, Shape } from '../../../scene/query/region.js';
import type { Subject } from '../../../scene/query/target.js';
import { NO_SLOT } from '../../../scene/store/draw-order.js';
import { depthAt, unproject, type View } from '../../../scene/store/view.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import { BufferUsage, STORAGE } from '../device/memory.js';
import { PrefixSums } from '../device/prefix-sums.js';
import { declareConstants } from '../device/wgsl.js';
import { type Collect, MAP_READ } from './readback.js';
import type { SceneView } from './scene-view.js';
import { COMMON } from './shader-prelude.js';

const PARTS = declareConstants({ SHAPE: Part.shape, OWN: Part.own, STARTS: Part.starts });

export const WITHIN: Shader = {
  name: 'within',
  code: `${COMMON + PARTS}const RECT = ${Shape.rect}.0; const CIRCLE = ${Shape.circle}.0;\n${sums + within}`,
  bindings: { 0: READ, 1: READ, 2: READ, 3: 'uniform', 4: WRITE, 5: WRITE, 8: WRITE },
};

/** The words of `Query`. */
export const Query = { count: 0, origin: 4, from_screen: 8, listed: 20, slots: 21 } as const;

/** From a point of the canvas to one of the world, counted from `origin`, with a third number to divide by. By columns of four. */
function fromScreen(view: View, origin: readonly number[]): number[] {
  const flat = { ...view, eye: [0, 0], perspective: undefined } as const;
  const [corner, ...steps] = [
    [0, 0],
    [1, 0],
    [0, 1],
  ].map((point) => unproject(flat, point));
  return [...steps.map(([x, y]) => [x - corner[0], y - corner[1], 0]), [...corner, 1]].flatMap(([x, y, one]) => {
    const nearness = one + depthAt(view, -x, -y) - 1;
    return [x + nearness * (view.eye[0] - origin[0]), y + nearness * (view.eye[1] - origin[1]), nearness, 0];
  });
}

function layOutQuery(
  subject: Subject,
  { data, compute: { store } }: SceneView,
  origin: readonly number[],
): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(Query.slots + 1 + (Array.isArray(subject) ? subject.length : 0));
  if (Array.isArray(subject)) {
    words.set([subject.length, 0, 0, subject.length]);
    words[Query.listed] = 1;
    subject.forEach(
      ({ removed, slot }, at) => (words[Query.slots + at] = removed || slot >= store.slots ? NO_SLOT : slot),
    );
  } else if (!subject.removed && subject.slot + subject.count <= store.slots) {
    const { count, reach, slot, ring } = subject.body;
    words.set([count, slot, ring ? count - ring.placeOf(0) : 0, ring?.filled ?? reach]);
  }
  const floats = new Float32Array(words.buffer);
  floats.set([...origin, ...origin.map(lowOf)], Query.origin);
  if (data.usesScreen) floats.set(fromScreen(data.camera.view(), origin), Query.from_screen);
  return words;
}

export function readWithin(
  commands: Commands,
  view: SceneView,
  subject: Subject,
  checked: CheckedRegion,
): Collect<Uint32Array> {
  const { gpu, compute } = view;
  const shader = compute.store.layout.specialise(WITHIN);
  const { memory } = gpu;
  const origin = compute.store.isFar ? checked.centre : [0, 0];
  const [query, region] = [layOutQuery(subject, view, origin), checked.layOut(origin)];
  const count = query[Query.count];
  if (count === 0 || compute.store.pages.length === 0) return () => Promise.resolve(new Uint32Array(0));
  const words = Math.ceil(count / 32) + 1;
  const [queryBuffer, regionBuffer, bits, hits] = [query.length, region.length, words, count + 1].map((length) =>
    memory.buffer('within.scratch', 4 * length, STORAGE),
  );
  memory.write(queryBuffer, 0, query);
  memory.write(regionBuffer, 0, region);
  const ranks = new PrefixSums(gpu, 'within.sums');
  ranks.resize(words);
  const bindings = compute.store.pages.map(({ origin, records }) =>
    gpu.bind(new BindGroupCache(), shader, queryBuffer, regionBuffer, records, origin, bits, hits, ranks.buffer),
  );
  for (const bound of bindings) commands.run(shader, 'mark', bound, words);
  ranks.scan(commands);
  commands.run(shader, 'gather', bindings[0], words);
  const staging = memory.buffer('readback.staging', hits.size, BufferUsage.mapRead | BufferUsage.copyDst);
  commands.encoder.copyBufferToBuffer(hits, 0, staging, 0, hits.size);
  for (const buffer of [queryBuffer, regionBuffer, bits, hits, ranks.buffer]) memory.free(buffer);

  const read = async (length: number): Promise<Uint32Array> => {
    await staging.mapAsync(MAP_READ, 0, 4 * length);
    return new Uint32Array(staging.getMappedRange(0, 4 * length));
  };
  return async () => {
    try {
      // A few hits come with their count, and spare a second wait.
      const first = await read(Math.min(count + 1, 4096));
      const end = first[0] + 1;
      if (end <= first.length) return first.slice(1, end);
      staging.unmap();
      return (await read(end)).slice(1);
    } finally {
      memory.free(staging);
      staging.destroy();
    }
  };
}
