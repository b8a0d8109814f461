// What some GPUs and browsers refuse, although the ones that run these tests don't.
import { expect, test } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { usePage } from '../support/page.js';

const inPage = usePage();

/** Draws every kind of run, and notes each pipeline's stages and whether `ready` had made it. */
const stagesMade = () =>
  inPage(async ({ stage, newDevice, loadTexture, gridAtlas, image, marks, lerp }) => {
    const device = await newDevice();
    const codes = new Map<GPUShaderModule, string>();
    const made: {
      code: string;
      entryPoint?: string;
      constants: string[];
      vertexBuffers: number;
      late: boolean;
      layout: number;
    }[] = [];
    const layouts: unknown[] = [];
    let late = false;
    const { createShaderModule } = device;
    device.createShaderModule = (descriptor) => {
      const module = createShaderModule.call(device, descriptor);
      codes.set(module, descriptor.code);
      return module;
    };
    for (const method of ['createRenderPipeline', 'createComputePipeline', 'createComputePipelineAsync']) {
      const original = device[method];
      device[method] = (descriptor) => {
        const layout = descriptor.compute ? layouts.indexOf(descriptor.layout) : -1;
        layouts.push(descriptor.layout);
        for (const { module, entryPoint, constants = {}, buffers = [] } of [
          descriptor.vertex,
          descriptor.fragment,
          descriptor.compute,
        ].filter(Boolean))
          made.push({
            code: codes.get(module)!,
            entryPoint,
            constants: Object.keys(constants),
            vertexBuffers: buffers.length,
            late,
            layout,
          });
        return original.call(device, descriptor);
      };
    }
    const texture = await loadTexture(image(['RG', 'BY']));
    const kinds = [
      {},
      { texture: marks },
      { texture },
      { texture: gridAtlas(texture, { frameWidth: 1, frameHeight: 1 }) },
      { texture, u: 0.5 },
    ];
    for (const props of kinds) {
      const { renderer, scene } = await stage(8, 8, { device, background: 'transparent' });
      const parent = scene.container();
      scene.spawn(2, { ...props, parent, z: lerp(0, 1, { dt: 1 }) });
      scene.sprite({ ...props, blend: 'multiply' });
      late = false;
      await renderer.ready(scene);
      late = true;
      await renderer.snapshot(scene);
      late = false;
      await Promise.all([renderer.pick(scene, 0, 0), renderer.within(scene, scene.sprite(), { circle: [0, 0, 1] })]);
    }
    return made;
  });

/** The names in an entry point and in all that it calls. */
function namesUsedBy(code: string, entryPoint: string) {
  const bodies = new Map(
    code
      .replace(/\/\/.*/g, '')
      .split(/\bfn /)
      .map((text) => [/\w+/.exec(text)?.[0], text.slice(0, text.search(/^}|}$(?<=^\w.*)/m))]),
  );
  const names = new Set([entryPoint]);
  for (const name of names) for (const word of bodies.get(name)?.match(/(?<![.\w])\w+/g) ?? []) names.add(word);
  return names;
}

test('pipelines keep to what every implementation takes, and ready() makes all that a frame needs', async () => {
  const stages = await stagesMade();
  const entryPoints = stages.map(({ entryPoint }) => entryPoint);
  expect(entryPoints).toEqual(
    expect.arrayContaining(['plain', 'marked', 'whole', 'clamped', 'full'].map((name) => `${name}_fragment`)),
  );
  const unused = stages.flatMap(({ code, entryPoint, constants }) =>
    constants.filter((name) => !namesUsedBy(code, entryPoint!).has(name)).map((name) => `${entryPoint} ${name}`),
  );
  expect([...new Set(unused)]).toEqual([]);
  // With one bound, several indirect draws in a pass can hang Safari's GPU.
  expect(stages.filter(({ vertexBuffers }) => vertexBuffers > 0)).toEqual([]);
  expect(stages.filter(({ late, layout }) => late || layout >= 0).map(({ entryPoint }) => entryPoint)).toEqual([]);

  const { code } = stages[entryPoints.indexOf('full_vertex')];
  const { structs } = new WgslReflect(
    code
      .replace(/\/\/.*/g, '')
      .match(/struct (Marked|Whole|Clamped|Full) \{[^}]*\}/g)!
      .join('\n'),
  );
  const varyings = structs.map(({ members }) => members.reduce((bytes, { size }) => bytes + size, 0));
  expect(varyings).toHaveLength(4);
  expect(Math.max(...varyings)).toBeLessThanOrEqual(76);
});
