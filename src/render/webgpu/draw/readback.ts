// Brings records and pixels back from the GPU. Each function records its commands at once, and waits afterwards.
import { type Columns, emptyColumns } from '../../../scene/state/sprite-state.js';
import { DEFAULT_VALUES, isColour, Property } from '../../../scene/store/record.js';
import type { PixelData } from '../../../texture/pixels.js';
import { pictureOf } from '../../shared/picture.js';
import { BLOCK, COLOUR } from '../compute/record-layout.js';
import { type Store } from '../compute/store.js';
import type { Gpu } from '../device/gpu.js';
import { BufferUsage } from '../device/memory.js';

export const MAP_READ = 1;

/** Call it once the encoder has been submitted. */
export type Collect<T> = () => Promise<T>;

export function staged(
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

export function collectAll<T>(parts: readonly Collect<void>[], result: () => T): Collect<T> {
  return () => Promise.all(parts.map((collect) => collect())).then(result);
}

export function readRecords(encoder: GPUCommandEncoder, store: Store, slot: number, count: number): Collect<Columns> {
  const columns = emptyColumns(count);
  const parts: Collect<void>[] = [];
  store.forEachPage(slot, count, (page, first, inPage) => {
    const { layout } = store;
    const skipped = first % BLOCK;
    const [start, bytes] = [first - page.firstSlot - skipped, skipped + inPage].map((slots) => layout.bytesFor(slots));
    const unpack = (records: ArrayBuffer): void => {
      const [floats, channels] = [new Float32Array(records), new Uint8Array(records)];
      columns.forEach((column, property) => {
        const part = column.subarray(first - slot, first - slot + inPage);
        const stored = property === Property.scaleY && !layout.has(property) ? Property.scaleX : property;
        if (isColour(property))
          for (let at = 0; at < inPage; at++)
            part[at] = channels[4 * layout.wordOf(skipped + at, COLOUR) + property - COLOUR] / 255;
        else if (!layout.has(stored)) part.fill(DEFAULT_VALUES[property]);
        else for (let at = 0; at < inPage; at++) part[at] = floats[layout.wordOf(skipped + at, stored)];
      });
    };
    parts.push(
      staged(store.gpu, bytes, (staging) => encoder.copyBufferToBuffer(page.records, start, staging, 0, bytes), unpack),
    );
  });
  return collectAll(parts, () => columns);
}

export function readPixels(encoder: GPUCommandEncoder, gpu: Gpu, texture: GPUTexture): Collect<PixelData> {
  const { width, height } = texture;
  const bytesPerRow = Math.ceil((4 * width) / 256) * 256;
  let image: PixelData;
  const unpack = (bytes: ArrayBuffer): void =>
    void (image = pictureOf(new Uint8Array(bytes), width, height, bytesPerRow, texture.format.startsWith('bgra')));
  return collectAll(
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
