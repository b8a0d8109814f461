// `mapOverlay` on the real libraries, against their own `project`.
import { describe, expect, test } from 'vitest';
import { usePage } from '../support/page.js';

const inPage = usePage();

describe.each(['MapLibre 6', 'MapLibre 5', 'Leaflet'] as const)('on %s', (name) => {
  test('sprites are within half a pixel at zooms 0 to 22, turned, pitched, padded and resized', async () => {
    const gaps = await inPage(async (L, name) => {
      const { openMap, dotLook, afterFrame, PLACE } = await L.loadMaps();
      const { map, container, isLeaflet, project, unproject, close } = await openMap(name);
      const scene = new L.Scene();
      const batch = scene.spawn(2, dotLook(L));
      const { renderer } = await L.mapOverlay(map, scene, { pixelRatio: 1.5 });
      const gaps = [];
      for (const [step, zoom] of [0, 3.3, 9, 13.7, 18, 20.5, 22].entries()) {
        if (step === 3) container.style.width = '200px';
        if (isLeaflet) map.invalidateSize().setView(PLACE.toReversed(), zoom, { animate: false });
        else
          map.resize().jumpTo({
            center: PLACE,
            zoom,
            bearing: 50 * step,
            pitch: 12 * step,
            padding: { left: 9 * step, top: 0, right: 0, bottom: 3 * step },
          });
        const place = unproject([131.3, 96.7]);
        const [xs, ys] = L.mercator([place[0], place[0] + 170], [place[1], -place[1]]);
        batch.xy = [L.each(xs), L.each(ys)];
        await afterFrame();
        await afterFrame();
        const { x, y } = L.centroid(await renderer.snapshot(scene));
        const [left, top] = project(place);
        gaps.push(Math.hypot(x / 1.5 - left, y / 1.5 - top), Math.abs(renderer.size[0] - container.clientWidth));
      }
      close();
      return gaps;
    }, name);
    expect(gaps.filter((gap) => !(gap < 0.1))).toEqual([]);
  });

  test('in every frame of a flight and of a real drag, what was last drawn lies on the map', async () => {
    await inPage(async (L, name) => {
      const { openMap, dotLook, PLACE } = await L.loadMaps();
      const opened = await openMap(name);
      const scene = new L.Scene({ clock: new L.Clock() });
      scene.sprite({ ...dotLook(L), xy: L.mercator(...PLACE) });
      const seen = { drawnAt: [0, 0], gaps: [], places: new Set(), real: 0 };
      const onFrame = (dt: number) => {
        seen.drawnAt = scene.camera.toScreen(L.mercator(...PLACE));
        seen.real += dt;
      };
      const { renderer } = await L.mapOverlay(opened.map, scene, { onFrame });
      // A resize observer runs after all of a frame's callbacks, just before it is painted.
      const ticker = document.body.appendChild(document.createElement('div'));
      let mapShows = opened.project(PLACE);
      opened.map.on(opened.isLeaflet ? 'move' : 'render', () => (mapShows = opened.project(PLACE)));
      const observer = new ResizeObserver(() => {
        const [x, y] = renderer.locate({ clientX: mapShows[0], clientY: mapShows[1] });
        if (seen.real > 0) seen.gaps.push(Math.hypot(seen.drawnAt[0] - x, seen.drawnAt[1] - y));
        seen.places.add(mapShows.join());
        requestAnimationFrame(() => (ticker.style.width = `${1 + (seen.gaps.length % 2)}px`));
      });
      await L.until(() => seen.real > 0);
      observer.observe(ticker);
      const end = new Promise((resolve) => opened.map.once('moveend', resolve));
      if (opened.isLeaflet) opened.map.flyTo([PLACE[1] + 1e-4, PLACE[0]], 17, { duration: 1.5 });
      else opened.map.flyTo({ center: [PLACE[0], PLACE[1] + 1e-4], zoom: 17, pitch: 50, bearing: 40, duration: 1500 });
      await end;
      Object.assign(globalThis, { state: { ...opened, seen, observer, scene, flown: seen.places.size } });
    }, name);
    const { mouse } = inPage.page();
    await mouse.move(60, 60);
    await mouse.down();
    await mouse.move(110, 90, { steps: 8 });
    await mouse.up();
    const { worst, flown, dragged, drift } = await inPage(async ({ until }) => {
      const { seen, observer, close, flown, scene } = globalThis.state;
      await until(() => seen.places.size > flown + 1);
      observer.disconnect();
      close();
      return {
        worst: Math.max(...seen.gaps),
        flown,
        dragged: seen.places.size - flown,
        drift: scene.clock.time - seen.real,
      };
    });
    expect(worst).toBeLessThan(0.1);
    expect(Math.min(flown, dragged)).toBeGreaterThan(1);
    expect(drift).toBeCloseTo(0, 3);
  });

  test.each(['remove()', "the map's removal"])('%s leaves no listener, canvas or loop', async (how) => {
    const result = await inPage(
      async (L, name, how) => {
        const { openMap, afterFrame } = await L.loadMaps();
        const { map, container, listeners, close } = await openMap(name);
        const scene = new L.Scene();
        const added = new Set();
        const { on, off } = map;
        const before = listeners();
        map.on = (type, listener, ...rest) => (
          rest.length === 0 && added.add(listener),
          on.call(map, type, listener, ...rest)
        );
        map.off = (type, listener, ...rest) => (added.delete(listener), off.call(map, type, listener, ...rest));
        let frames = 0;
        const { renderer, remove } = await L.mapOverlay(map, scene, { onFrame: () => frames++ });
        const canvas = [...container.querySelectorAll('canvas')].at(-1)!;
        await L.until(() => frames > 1);
        const during = [listeners() > before, getComputedStyle(canvas).pointerEvents];
        if (how === 'remove()') remove();
        else close();
        frames = 0;
        await afterFrame();
        await afterFrame();
        const after = [
          added.size,
          canvas.parentNode,
          frames,
          scene.camera.matrix,
          await L.failure(() => renderer.render(scene)),
        ];
        if (how === 'remove()') close();
        return [during, after, await L.failure(() => L.mapOverlay(map, scene))];
      },
      name,
      how,
    );
    expect(result).toEqual([
      [true, 'none'],
      [0, null, 0, null, expect.stringContaining('destroyed')],
      expect.stringContaining('has been removed'),
    ]);
  });
});

test.each(['MapLibre 6', 'MapLibre 5'] as const)(
  'a globe is refused by name on %s, at the start or later',
  async (name) => {
    const result = await inPage(async (L, name) => {
      const { map, container, close } = await (await L.loadMaps()).openMap(name);
      const errors = [];
      await L.mapOverlay(map, new L.Scene(), { onError: ({ message }) => errors.push(message) });
      const { style } = container.querySelectorAll('canvas')[1];
      map.setProjection({ type: 'globe' });
      await L.until(() => style.visibility === 'hidden');
      errors.push(await L.failure(() => L.mapOverlay(map, new L.Scene())));
      map.setProjection({ type: 'mercator' });
      await L.until(() => style.visibility === '');
      close();
      return errors;
    }, name);
    expect(result).toEqual(Array(2).fill(expect.stringContaining("can't follow a globe")));
  },
);

test("the canvas goes with Leaflet's own layers through an animated zoom, on the fallback too", async () => {
  const { gaps, scales, refusal } = await inPage(async (L) => {
    const { openMap, nextFrame, PLACE } = await L.loadMaps();
    const { map, library, container, close } = await openMap('Leaflet');
    map.panBy([13, -7], { animate: false });
    const scene = new L.Scene();
    Object.defineProperty(navigator, 'gpu', { value: undefined, configurable: true });
    const { renderer } = await L.mapOverlay(map, scene, { fallback: L.webgl }).finally(() =>
      Reflect.deleteProperty(navigator, 'gpu'),
    );
    // An image whose corner is on a whole pixel, since Leaflet rounds that.
    const corner = map.containerPointToLatLng([50, 40]);
    const image = library
      .imageOverlay(await L.imageUrl(['R']), [corner, map.containerPointToLatLng([60, 50])])
      .addTo(map)
      .getElement();
    const canvas = container.querySelector('canvas')!;
    const [gaps, scales] = [[], new Set()];
    let ended = false;
    map.once('zoomend', () => (ended = true)).setZoomAround(PLACE.toReversed(), 13);
    for (let more = 2; more > 0; more -= Number(ended)) {
      await nextFrame();
      const [ours, theirs] = [canvas, image].map((element) => element.getBoundingClientRect());
      const [x, y] = scene.camera
        .toScreen(L.mercator(corner.lng, corner.lat))
        .map((pixel) => (pixel * ours.width) / renderer.size[0]);
      gaps.push(Math.hypot(ours.left + x - theirs.left, ours.top + y - theirs.top));
      scales.add(ours.width);
    }
    close();
    const flat = await openMap('Leaflet', { crs: library.CRS.Simple });
    return {
      gaps,
      scales: scales.size,
      refusal: await L.failure(() => L.mapOverlay(flat.map, scene)).finally(flat.close),
    };
  });
  expect(Math.max(...gaps)).toBeLessThan(0.5);
  expect(scales).toBeGreaterThan(1);
  expect(refusal).toContain('needs Web Mercator');
});
