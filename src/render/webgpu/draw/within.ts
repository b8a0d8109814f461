// Finds a target's sprites in a region on the GPU, and brings back only the hits.
import sums from '../../../../shaders/render/webgpu/device/sums.wgsl?raw';
import within from '../../../../shaders/render/webgpu/draw/within.wgsl?raw';
import { Part, Shape } from '../../../scene/query/region.js';
import type { Subject } from '../../../scene/query/target.js';
import { NO_SLOT } from '../../../scene/store/draw-order.js';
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
export const Query = { count: 0, from_screen: 4, listed: 10, slots: 11 } as const;

function layOutQuery(subject: Subject, { data, compute: { store } }: SceneView): Uint32Array<ArrayBuffer> {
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
  if (data.usesScreen) {
    const [[x, y], across, down] = (
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ] as const
    ).map((point) => data.camera.toWorld(point));
    new Float32Array(words.buffer).set(
      [across[0] - x, across[1] - y, down[0] - x, down[1] - y, x, y],
      Query.from_screen,
    );
  }
  return words;
}

export function readWithin(
  commands: Commands,
  view: SceneView,
  subject: Subject,
  region: Float32Array<ArrayBuffer>,
): Collect<Uint32Array> {
  const { gpu, compute } = view;
  const shader = compute.store.layout.specialise(WITHIN);
  const { memory } = gpu;
  const query = layOutQuery(subject, view);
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
