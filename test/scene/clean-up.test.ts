import { beforeEach, expect, test } from 'vitest';
import { Animation, Clock, lerp, Scene, type Sprite, type SpriteProps } from 'leveret';

let scene: Scene;
beforeEach(() => void (scene = new Scene({ clock: new Clock() })));

const fade = () => lerp(1, 0, { dt: 400 });

/** What the promise has come to at each time. */
async function outcomes(promise: Promise<boolean>, ...times: number[]) {
  let outcome: boolean | undefined;
  void promise.then((finished) => (outcome = finished));
  const seen = [];
  for (const time of times) {
    scene.clock.time = time;
    scene.update();
    await Promise.resolve();
    seen.push(outcome);
  }
  return seen;
}

test('a second remove() of anything does nothing, and spares what has taken its place', () => {
  const batch = scene.spawn(3);
  const things = [scene.sprite(), batch.at(1), batch.at(2), batch, scene.emitter({ capacity: 2, life: 1 })];
  for (const thing of things.toSpliced(2, 1)) thing.remove();
  const heirs = Array.from({ length: 6 }, (_, x) => scene.sprite({ x }));
  for (const thing of things) thing.remove();
  expect(heirs.concat(scene.sprite({ x: 6 })).map(({ x }) => x)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  expect(things.map(({ removed }) => removed)).toEqual(Array(5).fill(true));
});

const kinds = {
  sprite: (props: SpriteProps) => scene.sprite(props),
  batch: (props: SpriteProps) => scene.spawn(2, props) as unknown as Sprite,
  "batch's sprite": (props: SpriteProps) => scene.spawn(2, props).at(1),
};

for (const [kind, make] of Object.entries(kinds)) {
  test(`a ${kind} that is removed just after its anim ended can still clean itself up`, async () => {
    const target = make({ x: lerp(0, 1, { dt: 900 }) });
    const cleanUp = target.finished().then((finished) => (finished && target.remove(), finished));
    scene.clock.time = 910;
    target.remove();
    scene.update();
    expect(await cleanUp).toBe(true);
  });

  test(`a ${kind} finishes though what it did not wait for is assigned, or what had ended`, async () => {
    const target = make({ alpha: fade(), y: lerp(0, 1, { dt: 100 }) });
    const finished = target.finished();
    target.x = 5;
    target.rot = lerp(0, 1, { dt: 9999 });
    scene.clock.time = 200;
    target.y = 7;
    expect(await outcomes(finished, 399, 400)).toEqual([undefined, true]);
  });

  test(`a ${kind} is cut short by replacing any anim that is still running`, async () => {
    const target = make({ alpha: fade(), y: lerp(0, 1, { dt: 100 }) });
    const finished = target.finished();
    target.y = 7;
    expect(await outcomes(finished, 0)).toEqual([false]);
  });

  test(`a ${kind}'s followers count only when they are named, or all there is`, async () => {
    const scale = scene.camera.attrgetter('zoom');
    const [fading, following] = [make({ alpha: fade(), scale, rot: () => 1 }), make({ scale })];
    const [named, alone] = [fading.finished('scale'), following.finished()];
    expect(await outcomes(fading.finished(), 399, 400)).toEqual([undefined, true]);
    expect([await outcomes(named, 1e9), await outcomes(alone, 1e9), await fading.finished()]).toEqual([
      [undefined],
      [undefined],
      true,
    ]);
  });

  test(`a ${kind} with two Animations finishes with the later`, async () => {
    const target = make({});
    scene.tasks.add(
      new Animation({ x: 1 }, { duration: 100, targets: target }),
      new Animation({ y: 1 }, { duration: 300, targets: target }),
    );
    await outcomes(Promise.resolve(true), 1);
    expect(await outcomes(target.finished(), 150, 300)).toEqual([undefined, true]);
  });
}
