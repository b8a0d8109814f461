// The sand in three.js: a compute node, and one triangle for each dot that reads its place from storage.
// That is several times as fast here as its instanced sprites.

import * as tsl from 'three/tsl';
import * as three from 'three/webgpu';
import { DOT_ALPHA, DOT_SIZE } from '../dots/workload.js';
import { openDevice } from '../floors.js';
import { type Contender, HEIGHT, makeCanvas, STEP, WIDTH } from '../workload.js';
import { BOUNCE, COLOUR, GRAVITY, LIFE, pointerAt, PUSH } from './workload.js';

const { Fn, If, float, hash, instancedArray, instanceIndex, uniform, varying, vec2, vec4, vertexIndex } = tsl;

function dotsAt(places: three.StorageBufferNode<'vec2'>, count: number): three.Mesh {
  const turn = float(vertexIndex.mod(3)).mul((2 * Math.PI) / 3);
  const corner = vec2(turn.cos(), turn.sin()).mul(DOT_SIZE + 0.5);
  const onCanvas = places.element(vertexIndex.div(3)).add(corner);
  const material = new three.NodeMaterial();
  Object.assign(material, { transparent: true, blending: three.AdditiveBlending, depthTest: false });
  material.side = three.BackSide;
  material.vertexNode = vec4(onCanvas.mul(vec2(2 / WIDTH, -2 / HEIGHT)).add(vec2(-1, 1)), 0, 1);
  const cover = float(DOT_SIZE / 2 + 0.5)
    .sub(varying(corner).length())
    .clamp();
  material.fragmentNode = vec4(...COLOUR, cover.mul(DOT_ALPHA));
  const geometry = new three.BufferGeometry();
  geometry.setDrawRange(0, 3 * count);
  return Object.assign(new three.Mesh(geometry, material), { frustumCulled: false });
}

export async function threeSand(count: number, drawn: boolean): Promise<Contender> {
  const [canvas, device] = [makeCanvas(), await openDevice()];
  const renderer = new three.WebGPURenderer({ canvas, device, antialias: false, depth: false, alpha: false });
  await renderer.init();
  renderer.setSize(WIDTH, HEIGHT, false);
  // With any other colour space it would draw to floats first, and convert in a second pass.
  renderer.outputColorSpace = three.LinearSRGBColorSpace;
  const target = new three.RenderTarget(WIDTH, HEIGHT, { depthBuffer: false });
  const [places, speeds, lives] = [
    instancedArray(count, 'vec2'),
    instancedArray(count, 'vec2'),
    instancedArray(count, 'float'),
  ];
  const [pointer, seed] = [uniform(new three.Vector2()), uniform(0, 'uint')];
  const step = Fn(() => {
    const [place, speed] = [places, speeds].map((column) => column.element(instanceIndex).toVar());
    const left = lives.element(instanceIndex).sub(STEP).toVar();
    const away = place.sub(pointer).toVar();
    speed.addAssign(
      away
        .mul(float(PUSH).div(away.dot(away).add(100)))
        .add(vec2(0, GRAVITY))
        .mul(STEP),
    );
    place.addAssign(speed.mul(STEP));
    If(place.y.greaterThan(HEIGHT), () => {
      place.y.assign(HEIGHT);
      speed.y.mulAssign(BOUNCE);
    });
    If(left.lessThan(0), () => {
      const [across, down, span] = [0, 1, 2].map((nth) => hash(instanceIndex.add(seed).mul(3).add(nth)));
      place.assign(vec2(across.mul(WIDTH), down.mul(HEIGHT)));
      speed.assign(vec2(0));
      left.assign(span.mul(LIFE[1] - LIFE[0]).add(LIFE[0]));
    });
    places.element(instanceIndex).assign(place);
    speeds.element(instanceIndex).assign(speed);
    lives.element(instanceIndex).assign(left);
  })().compute(count);
  const [scene, camera] = [new three.Scene().add(dotsAt(places, count)), new three.OrthographicCamera()];
  const drawOn = (to: three.RenderTarget | null): void => {
    renderer.setRenderTarget(to);
    renderer.render(scene, camera);
  };
  return {
    canvas: drawn ? canvas : undefined,
    build() {},
    frame(time) {
      pointer.value.set(...pointerAt(time));
      seed.value = (seed.value + count) % 2 ** 30;
      void renderer.compute(step);
      if (drawn) drawOn(target);
    },
    present: () => drawOn(null),
    finish: () => device.queue.onSubmittedWorkDone(),
    destroy: () => void renderer.dispose(),
  };
}
