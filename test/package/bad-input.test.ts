import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, wrap, chain, each, random } = L;
const bad = <T>(value: unknown) => value as T;
const dt = 100;
const sprite = () => new L.Scene().sprite();
const batch = () => new L.Scene().spawn(3);

test.each<[() => unknown, RegExp]>([
  [() => lerp(NaN, 1, { dt }), /start must be a finite number.*NaN/],
  [() => lerp(0, Infinity, { dt }), /end must be.*Infinity/],
  [() => lerp(0, 1e39, { dt }), /1e\+39/],
  [() => lerp(0, bad<number>('1'), { dt }), /end is '1'/],
  [() => lerp(0, 1, { dt: -1 }), /dt must be.*0 or more.*-1/],
  [() => lerp(0, 1, {}), /dt or endt/],
  [() => lerp(0, 1, bad(undefined)), /options object/],
  [() => lerp(0, 1, { startt: 5, endt: 1 }), /endt 1 is before startt 5/],
  [() => lerp(0, 1, { startt: 0, endt: 10, dt: 5 }), /contradict/],
  [() => lerp(0, 1, { dt, delay: -2 }), /delay.*-2/],
  [() => lerp(0, 1, { dt, times: 2 }), /'repeat' or 'reverse'/],
  [() => lerp(0, 1, { dt, extend: 'repeat', times: 0 }), /times.*1 or more/],
  [() => lerp(0, 1, { dt, extend: bad('loop') }), /'loop'.*constant, extrapolate, repeat, reverse/],
  [() => lerp(0, 1, { dt, easing: bad('toString') }), /'toString'.*in_out_bounce/],
  [() => lerp(0, 1, bad({ duration: 1 })), /'duration'.*dt/],
  [() => L.ease(0, 1, { dt, method: bad('wobble') }), /'wobble'.*sine, quad/],
  [() => lerp([0, 0], bad<[1, 1]>([1, 1, 1]), { dt }), /\[0, 0\] and \[1, 1, 1\]/],
  [() => lerp([0, 0], bad<[1, 1]>(1), { dt }), /tuples of one length/],
  [() => L.add([1, 2], bad<[1, 1]>([1])), /one length/],
  [() => L.elapsed().add(NaN), /add.*NaN/],
  [() => wrap([5, 5], 1), /\[5, 5\] are empty/],
  [() => wrap([0, NaN], 1), /NaN/],
  [() => wrap([1], 1), /pair/],
  [() => chain(), /one link/],
  [() => chain(L.elapsed()), /Link 0.*lerp/],
  [() => chain(lerp(0, 1, { startt: 0, dt }), lerp({ end: 1, endt: 50 })), /Link 1.*before it starts/],
  [() => chain(lerp([0, 0], [1, 1], { dt }), lerp(0, 1, { dt })), /tuples of one length/],
  [() => L.cubicBezier(2, 0, 0, 1), /from 0 to 1, not 2/],
  [() => L.steps(0), /1 to/],
  [() => L.spring({ damping: 0 }), /damping.*above 0/],
  [() => random(2, 1), /min 2 is above/],
  [() => each([1, NaN]), /number 1 is NaN/],
  [() => L.setTime(NaN), /NaN/],
  [() => new L.Scene({ clock: bad(5) }), /new Clock/],
  [() => new L.Scene().sprite(bad({ colour: 1 })), /'colour'.*rgba.*texture/],
  [() => new L.Scene().spawn(1.5), /whole number.*1.5/],
  [() => new L.Scene().emitter(bad({ capacity: 5 })), /life/],
  [() => new L.Scene().emitter({ capacity: 5, life: 1, rate: -1 }), /rate.*-1/],
  [() => (sprite().x = bad(null)), /sprite.x.*null/],
  [() => (sprite().xy = bad([1])), /tuple of 2/],
  [() => (sprite().x = random(0, 1)), /random\(\).*single value.*spawn/],
  [() => (sprite().x = lerp(0, 1, { dt: L.index })), /index.*single value/],
  [() => (sprite().x = batch().attrgetter('x')), /single value/],
  [() => (sprite().x = lerp({ end: 1, dt }).add(1)), /no start/],
  [() => (sprite().x = lerp({ dt })), /no end/],
  [() => (sprite().x = lerp(0, 1, { endt: -5 })), /endt.*-5/],
  [() => (sprite().blend = bad('darken')), /'darken'.*normal, add, multiply, screen/],
  [() => (sprite().size = [-1, 1]), /size.*-1/],
  [() => (sprite().texture = bad('a.png')), /loadTexture/],
  [() => (sprite().size = bad(L.index)), /takes no anim/],
  [() => sprite().attrgetter(bad<'x'>('size')), /'size'.*x, y/],
  [() => (batch().x = each([1, 2])), /2 numbers.*3 sprites/],
  [() => (batch().x = each(() => NaN)), /number 0 is NaN/],
  [() => (batch().x = lerp(0, 1, { dt: each([1, -4, 1]) })), /dt.*-4/],
  [() => (batch().x = new L.Scene().spawn(4).attrgetter('x')), /3 sprites.*has 4/],
  [() => batch().at(3), /0 to 2, not 3/],
  [() => new L.Scene().spawn(2, { x: L.index }).x, /at\(i\)/],
  [() => L.Animable({ xy: L.swizzle('x', 'y') }), /'x'.*no slot/],
  [() => (new L.Scene().camera.projection = [0, 0, 0, 5]), /empty/],
])('%s throws', (call, message) => {
  expect(call).toThrow(message);
  expect(call).toThrow(L.LeveretError);
});

test('a failed assignment changes nothing, and leaves promises waiting', async () => {
  const scene = new L.Scene();
  const target = scene.spawn(2, { xy: [1, lerp(2, 3, { dt })], z: 4 });
  target.at(1).x = 9;
  const finished = target.finished('y');
  expect(() => (target.xy = [5, each([1])])).toThrow(/each/);
  expect(() => target.set({ z: 8, rot: 3, y: NaN })).toThrow(/NaN/);
  expect(() => target.set({ rot: 3, blend: bad('no') })).toThrow(/blend/);
  expect([[...target.evaluate().x], target.y, target.z, target.rot]).toEqual([[1, 9], 2, 4, 0]);
  L.addTime(dt);
  scene.update();
  expect(await finished).toBe(true);
});

test('without WebGPU, createRenderer says why and what to do', async () => {
  await expect(L.createRenderer({ width: 1, height: 1 })).rejects.toThrow(/no navigator.gpu.*package webgpu/);
});

test('an expression at the limits of depth and size still evaluates', () => {
  let deep = L.elapsed();
  for (let depth = 1; depth < L.limits.expressionDepth; depth++) deep = deep.add(1);
  let wide = L.toAnim(1);
  while (2 * wide.size + 1 <= L.limits.expressionSize) wide = wide.add(wide);
  expect([deep.get(), wide.get()]).toEqual([511, 2048]);
  expect(() => deep.add(1)).toThrow(/nested 513 deep/);
});

test('past the limits comes a refusal, within 256 MB and a minute', () => {
  const script = `
    import { runnerImport } from 'vite';
    const plugins = [{ name: 'no-shaders', enforce: 'pre', load: (id) => (id.includes('.wgsl') ? 'export default ""' : undefined) }];
    const { module: L } = await runnerImport('./src/index.ts', { plugins });
    const link = L.lerp(0, 1, { dt: 1 });
    const attempts = [
      () => new L.Scene().spawn(1e12),
      () => new L.Scene().emitter({ capacity: 1e12, life: 1 }),
      () => { const scene = new L.Scene(); for (;;) scene.spawn(1e7); },
      () => { let a = link; for (let n = 0; n < 100; n++) a = a.add(a); },
      () => { let a = link; for (let n = 0; n < 100; n++) a = L.chain(a, a); },
      () => { let a = link; for (let n = 0; n < 100; n++) a = L.chain(a, a, { extend: 'repeat', times: 2 }); },
      () => { const scene = new L.Scene(); for (let a = scene.spawn(1); ; ) a = scene.spawn(1, { x: a.attrgetter('x') }); },
      () => L.parseAtlas({ frames: Array(1e5).fill({ frame: { x: 0, y: 0, w: 1, h: 1 } }) }),
    ];
    for (const attempt of attempts) try { attempt(); console.log('accepted'); } catch (error) { console.log(String(error)); }`;
  const { stdout } = spawnSync(process.execPath, ['--max-old-space-size=256', '--input-type=module', '-e', script], {
    timeout: 60_000,
    encoding: 'utf8',
  });
  expect(stdout.trim().split('\n')).toEqual(
    [
      /16777216, not 1000000000000/,
      /16777216, not 1000000000000/,
      /no room/,
      /limits are 4096/,
      /limit is 100000/,
      /limits are 4096/,
      /limit is 256/,
      /65536 frames/,
    ].map((message) => expect.stringMatching(new RegExp(`^LeveretError: .*${message.source}`))),
  );
});

test('no assignment to a documented name is ignored, in strict mode or outside it', async () => {
  const scene = new L.Scene();
  const texture = await L.loadTexture({ data: new Uint8Array(4), width: 1, height: 1 });
  const fixed: [object, string][] = [
    [scene, 'clock camera tasks screen'],
    [scene.sprite(), 'batch index removed'],
    [scene.spawn(1), 'count removed'],
    [scene.container(), 'removed rgb red frame texture blend size'],
    [scene.emitter({ capacity: 1, life: 1 }), 'capacity startt alive'],
    [texture, 'width height filter mipmaps frames destroyed'],
    [L.marks, 'names animations'],
    [new L.Animation({ x: 1 }), 'duration transition delay initial relative roundValues targets isFinished'],
    [new L.Task(() => {}), 'callback interval times'],
    [new L.Group(), 'size'],
    [new L.AnimConst(1), 'value'],
    [L.path('M0 0H1'), 'length'],
    [L.keyframes([0]), 'count active startt extend offsets'],
  ];
  for (const [object, names] of fixed) {
    for (const name of names.split(' ')) {
      const before = object[name];
      // Like code outside strict mode, this is silent where there is only a getter.
      expect(() => Reflect.set(object, name, 5), name).toThrow(new RegExp(`${name} of .* can't be assigned`));
      expect(object[name]).toBe(before);
    }
  }
});
