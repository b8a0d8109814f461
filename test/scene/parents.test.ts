import { beforeEach, expect, test } from 'vitest';
import { Animation, Clock, index, lerp, limits, Scene } from 'leveret';

let scene: Scene;
beforeEach(() => void (scene = new Scene({ clock: new Clock() })));

test('a cycle, a removed parent, another scene or a wrong size throws, and changes nothing', () => {
  const top = scene.container();
  const child = scene.sprite({ parent: top, x: 1 });
  const batch = scene.spawn(2, { parent: child });
  const gone = scene.container();
  gone.remove();
  expect(() => top.set({ x: 5, parent: batch.at(1) })).toThrow(/cycle/);
  expect(() => child.set({ x: 5, parent: child })).toThrow(/cycle/);
  expect(() => child.set({ x: 5, parent: gone })).toThrow(/parent has been removed/);
  expect(() => child.set({ x: 5, parent: new Scene().container() })).toThrow(/another scene/);
  expect(() => child.set({ x: 5, parent: scene.spawn(1) })).toThrow(/batch of 1.*batch.at/);
  expect(() => scene.spawn(3, { parent: batch })).toThrow(/batch of 2/);
  expect(() => child.set({ parent: scene.camera as never })).toThrow(/must be a container.*Camera/);
  expect(() => child.set({ parent: null, x: NaN })).toThrow(/NaN/);
  expect(() => scene.container({ texture: null } as never)).toThrow(/container has no property 'texture'/);
  expect(() => (scene.screen.parent = top)).toThrow(/screen has no property 'parent'/);
  expect(() => scene.screen.remove()).toThrow(/can't be removed/);
  expect([top.x, top.parent, child.x, child.parent === top, batch.at(0).parent === child]).toEqual([
    0,
    null,
    1,
    true,
    true,
  ]);
});

test('sprites of paired batches make a cycle only one by one', () => {
  const [first, second] = [scene.spawn(2), scene.spawn(2)];
  first.at(1).parent = second.at(0);
  second.parent = first;
  expect(second.at(1).parent).toBe(first.at(1));
  expect(() => (first.at(0).parent = second.at(1))).toThrow(/cycle/);
  second.at(0).parent = null;
  first.at(0).parent = second.at(1);
  expect(() => second.at(0).reset('parent')).toThrow(/cycle/);
});

test("a batch can't be paired with one that lies within a sprite of its own", () => {
  const first = scene.spawn(2);
  const second = scene.spawn(2, { parent: first.at(1) });
  expect(() => (first.parent = second)).toThrow(/cycle/);
});

test('nesting is refused past the limit, from above and from below', () => {
  const top = scene.container();
  let bottom = top;
  for (let depth = 0; depth < limits.nesting; depth++) bottom = scene.container({ parent: bottom, x: 1 });
  expect(() => scene.sprite({ parent: bottom })).toThrow(/256 deep/);
  expect(() => (top.parent = scene.container())).toThrow(/256 deep/);
  expect([bottom.toWorld(0, 0), top.parent, scene.spriteCount()]).toEqual([[256, 0], null, 0]);
});

test('unequal scales multiply axis by axis, with no shear', () => {
  const child = scene.sprite({ parent: scene.container({ x: 100, scale: [2, 3] }), xy: [1, 1], rot: 90 });
  expect([child.toWorld(0, 0), child.toWorld(1, 0), child.xy]).toEqual([
    [102, 3],
    [102, 5],
    [1, 1],
  ]);
});

test('removing a parent removes its children, and settles their promises', async () => {
  const owners = scene.spawn(3);
  const bars = scene.spawn(3, { parent: owners });
  const label = scene.sprite({ parent: bars.at(1), x: lerp(0, 1, { dt: 9 }) });
  const moved = scene.sprite({ parent: bars.at(1) });
  const finished = label.finished();
  moved.parent = null;
  owners.at(1).remove();
  expect([bars.at(0).removed, bars.at(1).removed, label.removed, moved.removed, await finished]).toEqual([
    false,
    true,
    true,
    false,
    false,
  ]);
  owners.remove();
  expect([bars.removed, scene.spriteCount(), scene.data.hierarchy.links.count]).toEqual([true, 1, 0]);
});

test('layers with a plain z need no sort on the GPU, and an animated one does', () => {
  const layer = scene.container({ z: 1e9 });
  const [upper, lower] = [scene.sprite({ parent: layer, z: 2 }), scene.spawn(2, { parent: layer, z: 1 })];
  const sortedBy = () => (
    scene.data.settle(),
    scene.data.order.needsSort ? 'GPU' : scene.data.order.items.flatMap((item) => item?.z ?? [])
  );
  expect(sortedBy()).toEqual([1e9 + 1, 1e9 + 2]);
  layer.z = lerp(0, 1, { dt: 9 });
  expect(sortedBy()).toBe('GPU');
  layer.z = 10;
  upper.z = 0;
  lower.at(1).parent = null;
  expect(sortedBy()).toEqual([1, 10, 11]);
});

test('a container takes anims, followers, Animations and promises', async () => {
  const group = scene.container({ alpha: lerp(1, 0, { dt: 100 }) });
  const follower = scene.sprite({ xy: group.attrgetter('xy') });
  scene.tasks.add(new Animation({ x: 8 }, { duration: 200, targets: group }));
  const finished = group.finished('alpha');
  scene.clock.time = 100;
  scene.update();
  expect([follower.x, await finished]).toEqual([4, true]);
});

test('reset ends one override or all, and refuses to close a cycle', () => {
  const batch = scene.spawn(2, { x: index, size: 5 });
  const one = batch.at(1);
  const follower = scene.sprite({ x: one.attrgetter('x') });
  one.set({ xy: [7, 8], size: 9, visible: false });
  one.reset('x');
  one.reset('size');
  expect([one.xy, one.size, one.visible, follower.x]).toEqual([[1, 8], [5, 5], false, 1]);
  one.reset();
  expect([[...batch.evaluate().y], one.visible]).toEqual([[0, 0], true]);
  expect(() => one.reset('colour' as never)).toThrow(/no property 'colour'/);
  expect(() => follower.reset()).toThrow(/has no batch/);
});
