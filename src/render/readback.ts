// Brings records, pixels and picks back from the GPU. Each function records its commands at once, and waits afterwards.
import { BindGroupCache } from '../gpu/bindings.js';
import type { Commands } from '../gpu/commands.js';
import type { Gpu } from '../gpu/gpu.js';
import { BufferUsage, STORAGE } from '../gpu/memory.js';
import { RECORD_BYTES, type Store } from '../gpu/store.js';
import { isColour, Property, RECORD_WORDS, Word, wordOf } from '../data/record.js';
import { type Columns, emptyColumns } from '../scene/state/sprite-state.js';
import type { SceneView } from './scene-view.js';

const MAP_READ = 1;

/** Call it once the encoder has been submitted. */
export type Collect<T> = () => Promise<T>;

function staged(
  gpu: Gpu,
  bytes: number,
  copy: (staging: GPUBuffer) => void,
  use: (bytes: ArrayBuffer) => void,
): Collect<void> {
  const staging = gpu.memory.buffer('readback.staging', bytes, BufferUsage.mapRead | BufferUsage.copyDst);
  copy(staging);
  return async () => {
    try {
      await staging.mapAsync(MAP_READ);
      use(staging.getMappedRange());
    } finally {
      gpu.memory.free(staging);
      staging.destroy();
    }
  };
}

function all<T>(parts: readonly Collect<void>[], result: () => T): Collect<T> {
  return () => Promise.all(parts.map((collect) => collect())).then(result);
}

export function readRecords(encoder: GPUCommandEncoder, store: Store, slot: number, count: number): Collect<Columns> {
  const columns = emptyColumns(count);
  const parts: Collect<void>[] = [];
  store.forEachPage(slot, count, (page, first, inPage) => {
    const bytes = inPage * RECORD_BYTES;
    const unpack = (records: ArrayBuffer): void => {
      const [floats, channels] = [new Float32Array(records), new Uint8Array(records)];
      columns.forEach((column, property) => {
        const part = column.subarray(first - slot, first - slot + inPage);
        const word = wordOf(property);
        const byte = 4 * Word.colour + property - Property.red;
        if (isColour(property)) for (let at = 0; at < inPage; at++) part[at] = channels[at * RECORD_BYTES + byte] / 255;
        else for (let at = 0; at < inPage; at++) part[at] = floats[at * RECORD_WORDS + word];
      });
    };
    parts.push(
      staged(
        store.gpu,
        bytes,
        (staging) =>
          encoder.copyBufferToBuffer(page.records, (first - page.firstSlot) * RECORD_BYTES, staging, 0, bytes),
        unpack,
      ),
    );
  });
  return all(parts, () => columns);
}

/** The texture holds premultiplied colours, and `ImageData` straight ones. */
export function readPixels(encoder: GPUCommandEncoder, gpu: Gpu, texture: GPUTexture): Collect<ImageData> {
  const { width, height } = texture;
  const bytesPerRow = Math.ceil((4 * width) / 256) * 256;
  const image = new ImageData(width, height);
  const red = texture.format.startsWith('bgra') ? 2 : 0;
  const unpack = (bytes: ArrayBuffer): void => {
    const source = new Uint8Array(bytes);
    const { data } = image;
    for (let to = 0, y = 0; y < height; y++) {
      for (let from = y * bytesPerRow, x = 0; x < width; x++, from += 4, to += 4) {
        const gain = source[from + 3] > 0 ? 255 / source[from + 3] : 0;
        data[to] = source[from + red] * gain;
        data[to + 1] = source[from + 1] * gain;
        data[to + 2] = source[from + 2 - red] * gain;
        data[to + 3] = source[from + 3];
      }
    }
  };
  return all(
    [
      staged(
        gpu,
        bytesPerRow * height,
        (buffer) => encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
        unpack,
      ),
    ],
    () => image,
  );
}

/** The size of `Pick` in shaders/pick.wgsl. */
export const PICK_BYTES = 24;

/** The slot of the topmost sprite at a point, or -1. */
export function readPick(commands: Commands, view: SceneView, x: number, y: number): Collect<number> {
  const { gpu, pipelines } = view;
  let top = { rank: -1, slot: -1 };
  const parts = view.pages.flatMap(({ order, orderBuffer }, page) => {
    if (order.positions === 0) return [];
    // A later frame may cut the order again before the answer is in.
    const ranks = order.ranks.slice(0, order.segments);
    const result = gpu.memory.buffer('pick.result', PICK_BYTES, STORAGE);
    gpu.memory.write(result, 0, Float32Array.of(x, y));
    const bindings = new BindGroupCache().get(
      gpu.device,
      pipelines.pickLayout,
      ...view.spriteBuffers(page),
      orderBuffer,
      view.list.buffer,
      result,
    );
    commands.dispatch(pipelines.pick.search, bindings, order.positions);
    commands.dispatch(pipelines.pick.resolve, bindings, 1);
    gpu.memory.free(result);
    const compare = (bytes: ArrayBuffer): void => {
      const [, , found, slot, segment] = new Uint32Array(bytes);
      if (found > 0 && ranks[segment] > top.rank) top = { rank: ranks[segment], slot: page * gpu.pageSlots + slot };
    };
    return [
      staged(
        gpu,
        PICK_BYTES,
        (staging) => commands.encoder.copyBufferToBuffer(result, 0, staging, 0, PICK_BYTES),
        compare,
      ),
    ];
  });
  return all(parts, () => top.slot);
}
