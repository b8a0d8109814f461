// The snapshots are for reading: they show what the generator makes of a tween. `npm test -- kernel-source -u` renews them.
import { expect, test } from 'vitest';
import { lerp, random, Scene } from 'leveret';
import { Property } from '../../src/data/record.js';
import { batchKernel, channelKernel } from '../../src/gpu/kernel-source.js';

test("a single sprite's tween gives the kernel on record", async () => {
  const scene = new Scene();
  scene.sprite().x = lerp(0, 100, { dt: 1000 });
  const [{ programs, outputs }] = scene.data.channels.inOrder();
  await expect(channelKernel(programs, outputs).wgsl).toMatchFileSnapshot('../kernels/sprite-tween.wgsl');
});

test("a batch's tween gives the kernel on record", async () => {
  const scene = new Scene();
  scene.spawn(10, { x: lerp(0, random(0, 100), { dt: 1000 }) });
  const { tape, roots } = scene.data.batches.byId[0]!.plan();
  await expect(batchKernel(tape, roots, [Property.x]).wgsl).toMatchFileSnapshot('../kernels/batch-tween.wgsl');
});
