// Layers and effects as objects, which need no GPU.
import { expect, test } from 'vitest';
import { Animation, bloom, Clock, density, layer, lerp, Scene, shader, trails } from '../../src/index.js';

const newScene = () => new Scene({ clock: new Clock() });

test("a layer's rect, alpha and effects run on its scene's clock, from when they joined it", () => {
  const scene = newScene();
  const glow = bloom({ radius: lerp(0, 20, { dt: 100 }), strength: lerp({ end: -1, dt: 50 }) });
  const tint = shader({ wgsl: '', values: { shift: [lerp(0, -8, { dt: 100 }), 1], colour: 'red' } });
  scene.clock.time = 1000;
  const shown = layer(scene, { rect: lerp([0, 0, 10, 10], [40, 0, 50, 10], { dt: 100 }), effects: [glow, tint] });
  scene.tasks.add(new Animation({ alpha: 0 }, { duration: 100, targets: shown }));
  scene.clock.time = 1050;
  scene.update();
  expect([shown.rect, shown.alpha, glow.radius, glow.strength]).toEqual([[20, 0, 30, 10], 0.5, 10, 0]);
  expect({ ...tint.values }).toEqual({ shift: [-4, 1], colour: [1, 0, 0, 1] });
});

test("toWorld and toScreen go by the layer's rectangle and camera, which is the scene's, its own or a shared one", () => {
  const [scene, other] = [newScene(), newScene()];
  scene.camera.zoom = 2;
  const inset = layer(scene, { rect: [100, 10, 140, 30] });
  expect(inset.toScreen(5, 5)).toEqual([110, 20]);
  inset.camera = { xy: [500, 500], zoom: 0.1, anchor: [0.5, 0.5] };
  expect([inset.toScreen(600, 400), inset.toWorld([120, 20]), scene.camera.zoom]).toEqual([[130, 10], [500, 500], 2]);
  expect(layer(other, { camera: inset.camera }).camera).toBe(inset.camera);
  inset.camera = null;
  expect(inset.camera).toBe(scene.camera);
});

test.each<[string, (scene: Scene) => unknown]>([
  ['must be a Scene, not 4', () => layer(4 as never)],
  ["no option 'opacity'", (scene) => layer(scene, { opacity: 1 } as never)],
  ['[20, 20, 10, 30] ends before it begins', (scene) => layer(scene, { rect: [20, 20, 10, 30] })],
  ['tuple of 4 values', (scene) => layer(scene, { rect: [0, 0] })],
  ["no option 'scale'", (scene) => layer(scene, { camera: { scale: 2 } as never })],
  ["blend is 'overlay'", (scene) => layer(scene, { blend: 'overlay' as never })],
  ['Effect 0 is a function', (scene) => layer(scene, { effects: [bloom as never] })],
  ['Effect 1 comes earlier', (scene) => layer(scene, { effects: Array(2).fill(trails()) })],
  ["bloom's radius must be a finite number, 0 or more, not -1", () => bloom({ radius: -1 })],
  ["Colour 1 of density is 'nope'", () => density({ colors: ['red', 'nope'] })],
  ["scale is 'sqrt'", () => density({ scale: 'sqrt' as never })],
  ['wgsl must be its source', () => shader({} as never)],
  ["can't be named 'a: f32 } //'", () => shader({ wgsl: '', values: { 'a: f32 } //': 1 } })],
  ['value big is [1, 2, 3, 4, 5]', () => shader({ wgsl: '', values: { big: [1, 2, 3, 4, 5] } })],
])('bad input says: %s', (message, make) => expect(() => make(newScene())).toThrow(message));

test('what is refused changes nothing', () => {
  const shown = layer(newScene(), { rect: [0, 0, 4, 4], effects: [density({ colors: ['red'] })] });
  const [effect] = shown.effects;
  for (const bad of [
    { rect: [0, 0, NaN, 1] },
    { effects: [bloom(), null] },
    { camera: { zoom: NaN } },
    { background: 'nope' },
  ])
    expect(() => Object.assign(shown, bad)).toThrow();
  expect(() => Object.assign(effect, { colors: [] })).toThrow();
  expect([shown.rect, shown.effects, shown.camera, shown.background]).toEqual([
    [0, 0, 4, 4],
    [effect],
    shown.scene.camera,
    'transparent',
  ]);
  expect(effect).toHaveProperty('colors', ['red']);
});

test('effects are assigned as a whole, so a push, which nothing would check, throws', () => {
  for (const options of [{}, { effects: [trails()] }])
    expect(() => layer(newScene(), options).effects.push(bloom())).toThrow(TypeError);
});
