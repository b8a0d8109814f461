// The GPU's own time for each pass of a frame, from timestamp queries that are slipped into the passes of a device.
import { Usage } from '../floors.js';

const MOST_PASSES = 16;
const QUERY_RESOLVE = 512;

export class PassTimer {
  readonly #queries: GPUQuerySet;
  #labels: string[] = [];

  constructor(readonly device: GPUDevice) {
    this.#queries = device.createQuerySet({ type: 'timestamp', count: 2 * MOST_PASSES });
    const create = device.createCommandEncoder.bind(device);
    device.createCommandEncoder = (descriptor): GPUCommandEncoder => {
      const encoder = create(descriptor);
      const [compute, render] = [encoder.beginComputePass.bind(encoder), encoder.beginRenderPass.bind(encoder)];
      encoder.beginComputePass = (pass): GPUComputePassEncoder =>
        compute({ ...pass, timestampWrites: this.#next(pass) });
      encoder.beginRenderPass = (pass): GPURenderPassEncoder => render({ ...pass, timestampWrites: this.#next(pass) });
      return encoder;
    };
  }

  /** Undefined if the adapter has no timestamp queries. */
  static async open(): Promise<PassTimer | undefined> {
    const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter?.features.has('timestamp-query')) return undefined;
    return new PassTimer(await adapter.requestDevice({ requiredFeatures: ['timestamp-query'] }));
  }

  /** The label and the milliseconds of each pass that `work` submits. */
  async time(work: () => void): Promise<[label: string, time: number][]> {
    const { device } = this;
    this.#labels = [];
    work();
    const size = 16 * MOST_PASSES;
    const resolved = device.createBuffer({ size, usage: QUERY_RESOLVE | Usage.copySrc });
    const staging = device.createBuffer({ size, usage: Usage.mapRead | Usage.copyDst });
    const encoder = device.createCommandEncoder();
    encoder.resolveQuerySet(this.#queries, 0, 2 * MOST_PASSES, resolved, 0);
    encoder.copyBufferToBuffer(resolved, 0, staging, 0, size);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(Usage.mapRead);
    const stamps = new BigInt64Array(staging.getMappedRange().slice(0));
    for (const buffer of [resolved, staging]) buffer.destroy();
    return this.#labels.map((label, nth) => [label, Number(stamps[2 * nth + 1] - stamps[2 * nth]) / 1e6]);
  }

  #next(pass: GPUObjectDescriptorBase | undefined): GPUComputePassTimestampWrites | undefined {
    if (this.#labels.length === MOST_PASSES) return undefined;
    const nth = this.#labels.push(pass?.label ?? 'unnamed') - 1;
    return { querySet: this.#queries, beginningOfPassWriteIndex: 2 * nth, endOfPassWriteIndex: 2 * nth + 1 };
  }
}
