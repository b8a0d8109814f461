// A program of the first release. test/fixtures/released-particles.json has the pictures that it drew there.
import type * as Leveret from 'leveret';

export async function forwardParticles(
  { each, index, lerp, random }: typeof Leveret,
  stage: (
    width: number,
    height: number,
  ) => Promise<{ renderer: Leveret.Renderer; scene: Leveret.Scene; clock: Leveret.Clock }>,
  letters: (picture: ImageData) => string[],
): Promise<string[][]> {
  const { renderer, scene, clock } = await stage(48, 12);
  const emitter = scene.emitter({
    capacity: 41,
    life: random(200, 600, { seed: 1 }),
    rate: 0.07,
    origin: [lerp(0, 30, { dt: 777, extend: 'reverse' }).floor(), 0],
    x: lerp(0, random(0, 17, { seed: 2 }), { dt: 600 }).floor(),
    y: random(0, 12, { seed: 3 }).floor(),
    red: index.mod(2),
    green: each((place) => Number(place % 3 === 0)),
    size: 1,
    anchor: 0,
  });
  await renderer.ready(scene);
  const pictures = [];
  for (let frame = 1; frame <= 120; frame++) {
    clock.time = 17 * frame;
    if (frame === 20) emitter.rate = 0.013;
    if (frame === 35) emitter.burst(9, [4, 0]);
    if (frame === 50) emitter.burst(12, clock.time + 100);
    if (frame === 70) emitter.rate = 0.11;
    if (frame % 20 === 0) pictures.push(letters(await renderer.snapshot(scene)));
    else scene.update();
  }
  return pictures;
}
