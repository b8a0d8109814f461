import { expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

test("everything works from inside Vue's ref and reactive, and an Animable's own fields stay reactive", async () => {
  const result = await inPage(async ({ L, stage, image, letters, loadVue }) => {
    const { computed, reactive, ref } = await loadVue();
    const { renderer, scene, clock } = ref(await stage(4, 1)).value;
    const texture = ref(await L.loadTexture(image(['RG']))).value;
    const Ship = L.Animable({ x: L.animSlot() });
    const state = reactive({
      atlas: L.gridAtlas(texture, { frameWidth: 1, frameHeight: 1 }),
      camera: scene.camera,
      sprite: scene.sprite({ anchor: 0 }),
      batch: scene.spawn(1, { anchor: 0, size: 1 }),
      emitter: scene.emitter({ capacity: 1, life: 999, anchor: 0, size: 1, rgb: [0, 0, 1] }),
      ship: Object.assign(new Ship({}, { clock }), { name: 'old' }),
      proxy: new L.AnimProxy(0),
      anim: L.lerp(0, 2, { dt: 100 }),
      tasks: scene.tasks,
      task: new L.Task(() => state.emitter.burst(1, [3, 0]), 10),
      animation: new L.Animation({ x: 2 }, { duration: 50 }),
    });
    const name = computed(() => state.ship.name);
    const names = [name.value];
    state.ship.name = 'new';
    state.sprite.set({ texture: state.atlas, frame: state.atlas.index('1'), x: state.anim });
    state.batch.x = state.ship.attrgetter('x').add(state.proxy);
    state.animation.start(state.ship);
    state.tasks.add(state.task, state.animation);
    state.camera.x = 0;
    clock.advance(50);
    const picture = letters(await renderer.snapshot(scene));
    return [picture, (await renderer.pick(scene, 1.5, 0.5)) === state.sprite, state.ship.x, [...names, name.value]];
  });
  expect(result).toEqual([['.GWB'], true, 2, ['old', 'new']]);
});
