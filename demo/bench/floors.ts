// The least that the swarm can cost: a kernel and a loop written for exactly its anims.
import { type Finding, ratio } from './findings.js';
import code from './floor.wgsl?raw';
import type { Measurement } from './measure.js';
import { type Contender, FIRST_COLOUR, HEIGHT, PERIOD, SCALE, SECOND_COLOUR, type Swarm, WIDTH } from './workload.js';

export const Usage = { mapRead: 1, copySrc: 4, copyDst: 8, uniform: 64, storage: 128, attachment: 16 };
const SPRITE_BYTES = 24;

export const openDevice = async (): Promise<GPUDevice> =>
  (await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' }))!.requestDevice();

/** Binds these buffers in turn, from the binding `first` on. */
export const bindAll = (device: GPUDevice, pipeline: GPUPipelineBase, buffers: GPUBuffer[], first = 0): GPUBindGroup =>
  device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: buffers.map((buffer, at) => ({ binding: first + at, resource: { buffer } })),
  });

export function submit(device: GPUDevice, record: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}

const EMPTY_FRAME = `
  @group(0) @binding(0) var<uniform> time: f32;
  @group(0) @binding(1) var<storage, read_write> copy: f32;
  @compute @workgroup_size(1) fn step() { copy = time; }
  @vertex fn corner() -> @builtin(position) vec4f { return vec4f(0.0, 0.0, 0.0, 1.0); }
  @fragment fn shade() -> @location(0) vec4f { return vec4f(1.0); }`;

/** The main thread's floor: a frame that sends the time, and has one dispatch and one draw, to a texture. */
async function emptyFrame(): Promise<Contender> {
  const device = await openDevice();
  const format = 'rgba8unorm';
  const module = device.createShaderModule({ code: EMPTY_FRAME });
  const step = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const draw = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const buffers = [Usage.uniform | Usage.copyDst, Usage.storage].map((usage) =>
    device.createBuffer({ size: 16, usage }),
  );
  const bindings = bindAll(device, step, buffers);
  const view = device.createTexture({ size: [WIDTH, HEIGHT], format, usage: Usage.attachment }).createView();
  return {
    build() {},
    frame(time) {
      device.queue.writeBuffer(buffers[0], 0, Float32Array.of(time));
      submit(device, (encoder) => {
        const compute = encoder.beginComputePass();
        compute.setPipeline(step);
        compute.setBindGroup(0, bindings);
        compute.dispatchWorkgroups(1);
        compute.end();
        const render = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
        render.setPipeline(draw);
        render.draw(3);
        render.end();
      });
    },
    finish: () => device.queue.onSubmittedWorkDone(),
    destroy: () => device.destroy(),
  };
}

function expectLastX({ count, x0, x1 }: Swarm, time: number, found: number): void {
  const x = x0[count - 1] + ((x1[count - 1] - x0[count - 1]) * time) / PERIOD;
  const expected = x - WIDTH * Math.floor(x / WIDTH);
  if (!(Math.abs(found - expected) < 0.1))
    throw new Error(`A floor gave x ${found} for its last sprite, not ${expected}.`);
}

export async function handKernel(swarm: Swarm): Promise<Contender> {
  const { count, x0, x1, y0, y1, scaleDt, colourDt } = swarm;
  const device = await openDevice();
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }), constants: { count } },
  });
  const buffers = [
    device.createBuffer({ size: 16, usage: Usage.uniform | Usage.copyDst }),
    device.createBuffer({ size: 24 * count, usage: Usage.storage | Usage.copyDst }),
    device.createBuffer({ size: SPRITE_BYTES * count, usage: Usage.storage | Usage.copySrc }),
  ];
  const bindings = bindAll(device, pipeline, buffers);
  return {
    build: () =>
      [x0, x1, y0, y1, scaleDt, colourDt].forEach((column, at) =>
        device.queue.writeBuffer(buffers[1], 4 * count * at, column),
      ),
    frame(time) {
      device.queue.writeBuffer(buffers[0], 0, Float32Array.of(time));
      submit(device, (encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bindings);
        pass.dispatchWorkgroups(Math.ceil(count / 512));
        pass.end();
      });
    },
    finish: () => device.queue.onSubmittedWorkDone(),
    async verify(time) {
      const staging = device.createBuffer({ size: 4, usage: Usage.mapRead | Usage.copyDst });
      submit(device, (encoder) => encoder.copyBufferToBuffer(buffers[2], SPRITE_BYTES * (count - 1), staging, 0, 4));
      await staging.mapAsync(Usage.mapRead);
      expectLastX(swarm, time, new Float32Array(staging.getMappedRange())[0]);
    },
    destroy: () => device.destroy(),
  };
}

/** It fills the same arrays every frame. */
export function handLoop(swarm: Swarm): Promise<Contender> {
  const { count, x0, x1, y0, y1, scaleDt, colourDt } = swarm;
  const [xs, ys, rots, widths, heights, reds, greens, blues, alphas] = Array.from(
    { length: 9 },
    () => new Float32Array(count),
  );
  const [r, g, b, a] = FIRST_COLOUR;
  const [dr, dg, db, da] = SECOND_COLOUR.map((channel, at) => channel - FIRST_COLOUR[at]);
  const toAndFro = (progress: number): number => 1 - Math.abs(1 - (progress - 2 * Math.floor(progress / 2)));
  return Promise.resolve({
    build() {},
    frame(time) {
      const progress = time / PERIOD;
      for (let at = 0; at < count; at++) {
        const x = x0[at] + (x1[at] - x0[at]) * progress;
        const y = y0[at] + (y1[at] - y0[at]) * progress;
        const mix = toAndFro(time / colourDt[at]);
        xs[at] = x - WIDTH * Math.floor(x / WIDTH);
        ys[at] = y - HEIGHT * Math.floor(y / HEIGHT);
        rots[at] = 360 * progress;
        widths[at] = heights[at] = SCALE[0] + (SCALE[1] - SCALE[0]) * toAndFro(time / scaleDt[at]);
        reds[at] = r + dr * mix;
        greens[at] = g + dg * mix;
        blues[at] = b + db * mix;
        alphas[at] = a + da * mix;
      }
    },
    finish: () => Promise.resolve(),
    verify: (time) => expectLastX(swarm, time, xs[count - 1]),
    destroy() {},
  });
}

/** What a section needs to hold Leveret's main thread against its floor. */
export const FLOOR = { 'Empty frame': emptyFrame };

export const overFloor = (ours: Measurement, results: Record<string, Measurement>): Finding =>
  ratio('Main thread over that of an empty frame', 'main', ours, results['Empty frame'], 'at most', 2);
