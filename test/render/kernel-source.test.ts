// The snapshots are for reading: they show what the generator makes of a tween. `npm test -- kernel-source -u` renews them.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { heading, keyframes, lerp, random, Scene } from 'leveret';
import { Property } from '../../src/scene/store/record.js';
import { batchKernel, channelKernel } from '../../src/render/webgpu/compute/kernel-source.js';

test("a single sprite's tween gives the kernel on record", async () => {
  const scene = new Scene();
  scene.sprite().x = lerp(0, 100, { dt: 1000 });
  const [{ programs, outputs }] = scene.data.channels.inOrder();
  await expect(channelKernel(programs, outputs).wgsl).toMatchFileSnapshot('./kernels/sprite-tween.wgsl');
});

test("a batch's tween gives the kernel on record", async () => {
  const scene = new Scene();
  scene.spawn(10, { x: lerp(0, random(0, 100), { dt: 1000 }) });
  const { tape, roots } = scene.data.batches.byId[0]!.plan();
  await expect(batchKernel(tape, roots, [Property.x]).wgsl).toMatchFileSnapshot('./kernels/batch-tween.wgsl');
});

test("the heading of two columns of keyframes costs one more 64-bit difference than the position's two", () => {
  const scene = new Scene();
  const xy = keyframes([0.1, 1, 2.1, 3], { offsets: [0, 2, 4] }).through([
    [0, 1, 2, 3],
    [3, 2, 1, 0],
  ]);
  scene.spawn(2, { xy, rot: heading(xy) });
  const { tape, roots } = scene.data.batches.byId[0]!.plan();
  const { wgsl } = batchKernel(tape, roots, [Property.x, Property.y, Property.rot], false);
  expect(wgsl.match(/= wide_since\(/g)).toHaveLength(3);
});

test('no shader multiplies signed integers, whose overflow Metal leaves undefined', () => {
  const files = readdirSync('shaders', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.wgsl'));
  const code = files.map((name) => readFileSync(`shaders/${name}`, 'utf8').replace(/\/\/.*/g, '')).join('');
  const signedFunctions = Array.from(code.matchAll(/fn (\w+)\([^{]*-> (?:i32|vec\di)/g), ([, name]) => name);
  const call = `(?:${['i32', 'bitcast<i32>', ...signedFunctions].join('|')})\\((?:[^()]|\\([^()]*\\))*\\)`;
  const products = code.split(/^fn /m).flatMap((body) => {
    const names = Array.from(body.matchAll(/(\w+)(?:: i32| = (?:bitcast<i32>|i32)\()/g), ([, name]) => name);
    const signed = `(?<![\\w.])(?:${[call, ...names.map((name) => `${name}\\b`), '\\w+\\.exponent'].join('|')})`;
    return body.match(new RegExp(`${signed} \\*|\\* ${signed}`, 'g')) ?? [];
  });
  expect(files.length).toBeGreaterThan(20);
  expect(products).toEqual([]);
});
