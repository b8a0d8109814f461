import {
  add,
  Clock,
  createRenderer,
  elapsed,
  lerp,
  marks,
  mul,
  random,
  Scene,
  webgl,
} from 'leveret';
import type { Renderer } from 'leveret';

export default async function followers(
  canvas: HTMLCanvasElement,
): Promise<[Scene, Renderer]> {
  const renderer = await createRenderer(canvas, {
    background: '#050a18',
    fallback: webgl,
  });
  const scene = new Scene({ clock: new Clock() });
  scene.camera.projection = [0, 0, 1280, 720];
  const glowing = {
    texture: marks,
    frame: marks.index('glow'),
    blend: 'add',
  } as const;

  // Two function anims read the pointer. They are the only JavaScript that runs in a frame.
  let pointer = [640, 360];
  canvas.onpointermove = (event) =>
    (pointer = scene.camera.toWorld(renderer.locate(event)));
  const body = scene.sprite({
    ...glowing,
    x: () => pointer[0],
    y: () => pointer[1],
    size: 120,
    rgb: [0.5, 0.95, 1],
  });

  const [arms, joints] = [14, 26];
  for (let arm = 0; arm < arms; arm++) {
    let leader = body;
    for (let joint = 0; joint < joints; joint++) {
      const out = joint / joints;
      const wave = elapsed()
        .div(700)
        .add(1.3 * arm - 0.3 * joint)
        .sin()
        .mul(0.15 + 1.1 * out);
      const angle = wave.add(elapsed().div(9000)).add((2 * Math.PI * arm) / arms);
      // Each joint follows the one before it, with no frame of lag.
      const xy = add(
        leader.attrgetter('xy'),
        mul([angle.cos(), angle.sin()], 18 - 8 * out),
      );
      leader = scene.sprite({
        ...glowing,
        xy,
        size: 34 - 22 * out,
        rgb: [0.15 + 0.85 * out, 0.75 - 0.4 * out, 1 - 0.2 * out],
      });
    }

    // A whole batch follows the tip of the arm.
    const age = lerp(0, 1, {
      dt: random(900, 2200),
      startt: random(-2200, 0),
      extend: 'repeat',
    });
    const heading = random(0, 2 * Math.PI);
    const xy = add(
      leader.attrgetter('xy'),
      mul([heading.cos(), heading.sin()], age.mul(random(15, 60))),
    );
    scene.spawn(70, {
      ...glowing,
      xy,
      size: 4.5,
      rgb: [1, 0.75, 0.45],
      alpha: age.neg().add(1),
    });
  }

  renderer.start(scene);
  return [scene, renderer];
}
