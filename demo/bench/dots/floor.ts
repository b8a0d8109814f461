// The least that additive dots can cost: a splatting kernel written for exactly them.
import { bindAll, openDevice, submit, Usage } from '../floors.js';
import { type Contender, HEIGHT, makeCanvas, type Swarm, WIDTH } from '../workload.js';
import code from './splat.wgsl?raw';
import { PALETTE } from './workload.js';

export async function handSplat({ count, x0, x1, y0, y1 }: Swarm): Promise<Contender> {
  const device = await openDevice();
  const format = 'rgba8unorm';
  const module = device.createShaderModule({ code });
  const splat = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const show = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });
  const time = device.createBuffer({ size: 16, usage: Usage.uniform | Usage.copyDst });
  const [columns, light] = [20 * count, 12 * WIDTH * HEIGHT].map((size) =>
    device.createBuffer({ size, usage: Usage.storage | Usage.copyDst }),
  );
  const [splatBindings, showBindings] = [
    bindAll(device, splat, [time, columns, light]),
    bindAll(device, show, [light], 3),
  ];
  const target = device.createTexture({ size: [WIDTH, HEIGHT], format, usage: Usage.attachment }).createView();
  const canvas = makeCanvas();
  const context = canvas.getContext('webgpu')!;
  context.configure({ device, format });
  const showOn = (encoder: GPUCommandEncoder, view: GPUTextureView): void => {
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(show);
    pass.setBindGroup(0, showBindings);
    pass.draw(3);
    pass.end();
  };
  return {
    canvas,
    build: () =>
      [x0, x1, y0, y1, x0.map((_, at) => PALETTE[at % PALETTE.length])].forEach((column, at) =>
        device.queue.writeBuffer(columns, 4 * count * at, column),
      ),
    frame(now) {
      device.queue.writeBuffer(time, 0, Float32Array.of(now));
      submit(device, (encoder) => {
        encoder.clearBuffer(light);
        const pass = encoder.beginComputePass();
        pass.setPipeline(splat);
        pass.setBindGroup(0, splatBindings);
        pass.dispatchWorkgroups(Math.ceil(count / 512));
        pass.end();
        showOn(encoder, target);
      });
    },
    present: () => submit(device, (encoder) => showOn(encoder, context.getCurrentTexture().createView())),
    finish: () => device.queue.onSubmittedWorkDone(),
    destroy: () => device.destroy(),
  };
}
