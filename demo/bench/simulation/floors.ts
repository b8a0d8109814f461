// The least that a step of the sand can cost: a kernel and a loop written for exactly its rule.

import { bindAll, openDevice, submit, Usage } from '../floors.js';
import { type Contender, HEIGHT, seeded, STEP, WIDTH } from '../workload.js';
import code from './step.wgsl?raw';
import { BOUNCE, GRAVITY, LIFE, pointerAt, PUSH } from './workload.js';

export async function handStep(count: number): Promise<Contender> {
  const device = await openDevice();
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const inputs = device.createBuffer({ size: 16, usage: Usage.uniform | Usage.copyDst });
  const state = device.createBuffer({ size: 20 * count, usage: Usage.storage });
  const bindings = bindAll(device, pipeline, [inputs, state]);
  let steps = 0;
  return {
    build() {},
    frame(time) {
      device.queue.writeBuffer(inputs, 0, Float32Array.of(...pointerAt(time), STEP));
      device.queue.writeBuffer(inputs, 12, Uint32Array.of(steps++));
      submit(device, (encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bindings);
        pass.dispatchWorkgroups(Math.ceil(count / 512));
        pass.end();
      });
    },
    finish: () => device.queue.onSubmittedWorkDone(),
    destroy: () => device.destroy(),
  };
}

export function handLoop(count: number): Promise<Contender> {
  const [xs, ys, vxs, vys, lives] = Array.from({ length: 5 }, () => new Float32Array(count));
  const next = seeded(1);
  return Promise.resolve({
    build() {},
    frame(time) {
      const [pointerX, pointerY] = pointerAt(time);
      for (let at = 0; at < count; at++) {
        const dx = xs[at] - pointerX;
        const dy = ys[at] - pointerY;
        const push = PUSH / (dx * dx + dy * dy + 100);
        xs[at] += (vxs[at] += push * dx * STEP) * STEP;
        ys[at] += (vys[at] += (push * dy + GRAVITY) * STEP) * STEP;
        if (ys[at] > HEIGHT) {
          ys[at] = HEIGHT;
          vys[at] *= BOUNCE;
        }
        if ((lives[at] -= STEP) >= 0) continue;
        xs[at] = WIDTH * next();
        ys[at] = HEIGHT * next();
        vxs[at] = vys[at] = 0;
        lives[at] = LIFE[0] + (LIFE[1] - LIFE[0]) * next();
      }
    },
    finish: () => Promise.resolve(),
    destroy() {},
  });
}
