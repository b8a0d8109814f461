// The least that the swarm can cost: a kernel and a loop written for exactly its anims.
import code from './floor.wgsl?raw';
import { type Contender, FIRST_COLOUR, HEIGHT, PERIOD, SCALE, SECOND_COLOUR, type Swarm, WIDTH } from './workload.js';

const Usage = { mapRead: 1, copySrc: 4, copyDst: 8, uniform: 64, storage: 128 };
const SPRITE_BYTES = 24;

function expectLastX({ count, x0, x1 }: Swarm, time: number, found: number): void {
  const x = x0[count - 1] + ((x1[count - 1] - x0[count - 1]) * time) / PERIOD;
  const expected = x - WIDTH * Math.floor(x / WIDTH);
  if (!(Math.abs(found - expected) < 0.1))
    throw new Error(`A floor gave x ${found} for its last sprite, not ${expected}.`);
}

export async function handKernel(swarm: Swarm): Promise<Contender> {
  const { count, x0, x1, y0, y1, scaleDt, colourDt } = swarm;
  const device = await (await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' }))!.requestDevice();
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }), constants: { count } },
  });
  const buffers = [
    device.createBuffer({ size: 16, usage: Usage.uniform | Usage.copyDst }),
    device.createBuffer({ size: 24 * count, usage: Usage.storage | Usage.copyDst }),
    device.createBuffer({ size: SPRITE_BYTES * count, usage: Usage.storage | Usage.copySrc }),
  ];
  const bindings = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
  });
  const submit = (record: (encoder: GPUCommandEncoder) => void): void => {
    const encoder = device.createCommandEncoder();
    record(encoder);
    device.queue.submit([encoder.finish()]);
  };
  return {
    build: () =>
      [x0, x1, y0, y1, scaleDt, colourDt].forEach((column, at) =>
        device.queue.writeBuffer(buffers[1], 4 * count * at, column),
      ),
    frame(time) {
      device.queue.writeBuffer(buffers[0], 0, Float32Array.of(time));
      submit((encoder) => {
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
      submit((encoder) => encoder.copyBufferToBuffer(buffers[2], SPRITE_BYTES * (count - 1), staging, 0, 4));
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
