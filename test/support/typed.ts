// What the types accept and refuse. This is compiled by a test, and never run.
import {
  add,
  type Anim,
  Animable,
  AnimProxy,
  animSlot,
  bezier3,
  chain,
  each,
  ease,
  hold,
  lerp,
  Scene,
  swizzle,
  toAnim,
  wrap,
} from 'leveret';

const dt = 100;
const scene = new Scene();
const sprite = scene.sprite({ xy: lerp([0, 0], [1, 1], { dt }), scale: () => 2 });
class Ship extends Animable({ x: animSlot(), y: animSlot(), fuel: animSlot(100), xy: swizzle('x', 'y') }) {}
const ship = new Ship({ xy: [1, 2], fuel: () => 3 });
const stored = lerp(0, 1, { dt });

sprite.x = stored;
sprite.y = ship.attrgetter('x').add(20);
sprite.rgb = lerp({ end: [1, 0, 0], dt });
sprite.xy = wrap([0, 9], add(ship.attrgetter('xy'), 5));
sprite.xy = chain(hold(dt), bezier3([0, 0], [1, 1], [2, 2], [3, 3], { dt }), hold(dt), lerp({ end: [0, 0], dt }), {
  extend: 'repeat',
});
sprite.xy = chain(...[1, 2].map((end) => lerp({ end: [end, end], dt })), { delay: 1 });
scene.spawn(2).rot = each([1, 2]);
scene.camera.zoom = new AnimProxy(2);
ship.fuel = lerp({ end: 0, dt: 5000 });
ship.fuel = 5;
ship.fuel -= 1;
ship.x = sprite.attrgetter('x').mul(2);
ship.x = toAnim(stored);
ship.xy = lerp([0, 0], [1, 1], { dt });
ship.xy = [3, chain(stored)];
ship.set({ fuel: stored, xy: [stored, () => 1] });

// Arrays whose length is not known compile, and are checked when run.
const points: number[][] = [[0, 0]];
const style = { anchor: [0.5, 1], size: [2, 2], rgb: [0, 1, 2].map((n) => n / 2) };
const links = [lerp([0, 0], [1, 1], { dt }), hold(dt), lerp({ end: [2, 2], dt })];
sprite.rgb = points[0];
sprite.xy = lerp(points[0], points[1], { dt });
sprite.xy = lerp([0, 0], points[1], { dt });
sprite.xy = lerp({ end: points[1], dt });
sprite.xy = add([1, 2], points[0]);
sprite.xy = bezier3([0, 0], points[0], points[1], points[2], { dt });
sprite.xy = chain(...links);
sprite.xy = chain(...links, { extend: 'repeat' });
sprite.xy = chain(...points.map((end) => lerp({ end, dt })));
sprite.xy = chain(lerp([0, 0], [1, 1], { dt }), hold(dt), lerp({ end: points[0], dt }));
scene.sprite({ ...style, xy: points[0] }).set(style);
scene.emitter({ capacity: 1, life: 1, origin: points[0] }).burst(1, points[0]);
scene.camera.xy = scene.camera.anchor = scene.camera.projection = points[0];
scene.camera.toWorld(points[0]);
ship.set({ xy: points[0] });

export const numbers: number[] = [
  sprite.x + 1,
  ship.fuel * 2,
  ship.xy[1],
  scene.camera.zoom,
  sprite.rgba[3],
  new AnimProxy().value,
];
export const triple: [Anim, Anim, Anim] = ease([0, 0, 0], [1, 1, 1], { dt });

// @ts-expect-error The tuple is too long for the swizzle.
sprite.xy = lerp([0, 0, 0], [1, 1, 1], { dt });
// @ts-expect-error So is a literal.
sprite.xy = [1, 2, 3];
// @ts-expect-error Likewise for a user's class.
ship.xy = lerp([0, 0, 0], [1, 1, 1], { dt });
// @ts-expect-error The tuples differ in length.
lerp([0, 0], [1, 1, 1], { dt });
// @ts-expect-error So do the links.
chain(lerp([0, 0], [1, 1], { dt }), lerp([0, 0, 0], [1, 1, 1], { dt }));
// @ts-expect-error A single anim is no tuple.
sprite.xy = stored;
// @ts-expect-error Nor is a tuple a single value.
ship.fuel = lerp([0, 0], [1, 1], { dt });
// @ts-expect-error There is no such option.
lerp(0, 1, { duration: 5 });
// @ts-expect-error There is no such curve.
lerp(0, 1, { dt, easing: 'wobble' });
// @ts-expect-error There is no such property.
scene.sprite({ colour: 1 });
// @ts-expect-error There is no such slot.
ship.attrgetter('speed');
// @ts-expect-error A slot takes no text.
ship.fuel = 'full';
// @ts-expect-error A slot does not read as an anim.
export const notAnAnim: Anim = ship.fuel;
// @ts-expect-error A plain property takes no anim.
sprite.visible = lerp(0, 1, { dt });
// @ts-expect-error Arithmetic is by methods.
export const sum = lerp(0, 1, { dt }) + 20;

for (const either of [sprite, scene.spawn(2)]) either.z = either.attrgetter('y');
