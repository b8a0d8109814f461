import { createRenderer, index, lerp, Scene, setTime, webgl } from 'leveret';

function tryEval() {
  try {
    return (Reflect.construct(Function, ['return "allowed"']) as () => string)();
  } catch {
    return 'refused';
  }
}

const renderer = await createRenderer(document.querySelector('canvas')!, { pixelRatio: 2, fallback: webgl });
const scene = new Scene();
const batch = scene.spawn(2, { x: lerp(0, index.mul(10), { dt: 100 }) });
setTime(50);
const [gpu, { data }] = [await renderer.read(scene, batch), await renderer.snapshot(scene)];
const textContent = `eval ${tryEval()}; CPU ${batch.evaluate().x[1]}, GPU ${gpu.x[1]}, red ${data[0]}`;
document.body.append(Object.assign(document.createElement('output'), { textContent }));
