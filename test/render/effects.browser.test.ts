// Effects against formulas and histograms.
import { expect, test } from 'vitest';
import { fallsBack, usePage, webGpuTest } from '../support/page.js';

const inPage = usePage();

test.each([
  [1, 1],
  [5, 1],
  [7.9, 1],
  [8, 1],
  [12, 2],
])('bloom of radius %d at ratio %d adds a Gaussian of the light above its threshold', async (radius, pixelRatio) => {
  const { worst, peak } = await inPage(
    async ({ stage, layer, bloom, pixel }, radius, pixelRatio) => {
      const { renderer, scene } = await stage(61, 59, { pixelRatio });
      // Three squares make a light of 3, of which 2 is above the threshold. The grey one is below it.
      scene.spawn(3, { xy: [29, 27], size: 2, anchor: 0, blend: 'add', rgb: 'red' });
      scene.sprite({ xy: [5, 5], size: 4, rgb: [0.6, 0.6, 0.6] });
      const strength = 0.02 + radius ** 2 / 10;
      const picture = await renderer.snapshot(layer(scene, { effects: [bloom({ radius, strength, threshold: 1 })] }));
      const deviation = (radius * pixelRatio) / 2;
      const along = (at: number, first: number) => {
        let sum = 0;
        for (let from = first * pixelRatio; from < (first + 2) * pixelRatio; from++)
          sum += Math.exp(-((at - from) ** 2) / (2 * deviation ** 2));
        return sum / (deviation * Math.sqrt(2 * Math.PI));
      };
      let [worst, peak] = [0, 0];
      for (let y = 0; y < picture.height; y++) {
        for (let x = 0; x < picture.width; x++) {
          const isIn = (left: number, top: number, side: number) =>
            [x / pixelRatio - left, y / pixelRatio - top].every((at) => at >= 0 && at < side);
          const expected = isIn(29, 27, 2)
            ? 255
            : isIn(3, 3, 4)
              ? 153
              : 255 * 2 * strength * along(x, 29) * along(y, 27);
          worst = Math.max(worst, Math.abs(pixel(picture, x, y)[0] - expected));
          if (!isIn(29, 27, 2) && !isIn(3, 3, 4)) peak = Math.max(peak, expected);
        }
      }
      return { worst, peak };
    },
    radius,
    pixelRatio,
  );
  expect(peak).toBeGreaterThan(5);
  // Halving and enlarging give the Gaussian's variance, but not quite its shape.
  expect(worst).toBeLessThan(2 + 0.027 * peak);
});

test("a small dot's halo neither flickers nor jumps as it moves", async () => {
  const halos = await inPage(async ({ stage, layer, bloom, marks }) => {
    const { renderer, scene } = await stage(96, 96);
    const dot = scene.sprite({ texture: marks, size: 1.5, y: 48 });
    const shown = layer(scene, { effects: [bloom({ radius: 20, strength: 250 })] });
    const halos = [];
    for (let x = 44; x < 52; x += 0.9) {
      dot.x = x;
      const { data } = await renderer.snapshot(shown);
      // A row that passes the dot by.
      const row = Array.from({ length: 96 }, (_, at) => data[4 * (44 * 96 + at)]);
      const light = row.reduce((sum, value) => sum + value);
      halos.push({
        light,
        peak: Math.max(...row),
        off: row.reduce((sum, value, at) => sum + value * (at + 0.5), 0) / light - x,
      });
    }
    return halos;
  });
  for (const { light, peak, off } of halos) {
    expect(light / halos[0].light).toBeCloseTo(1, 1.7);
    expect(Math.abs(peak - halos[0].peak)).toBeLessThanOrEqual(3);
    expect(Math.abs(off)).toBeLessThan(0.1);
  }
});

test.each([1, 7, 300])('a trail fades by the clock, in %i frames as in any other number', async (frames) => {
  const seen = await inPage(async ({ stage, layer, trails, pixel }, frames) => {
    const { renderer, scene, clock } = await stage(2, 1);
    const sprite = scene.sprite({ size: 1, anchor: 0 });
    const shown = layer(scene, { effects: [trails({ halfLife: 1000 })] });
    const left = async (options?: object) => pixel(await renderer.snapshot(shown, options), 0, 0)[0];
    const seen = [await left()];
    sprite.x = 1;
    for (const span of [500, 1800, 0, 9000]) {
      for (let frame = 0; frame < frames; frame++) {
        clock.time += span / frames;
        renderer.render(shown);
      }
      seen.push(await left(span === 0 ? { pixelRatio: 2 } : undefined));
    }
    return seen;
  }, frames);
  const expected = [0, 0.5, 2.3, 2.3].map((halfLives) => 255 * 2 ** -halfLives);
  expected.forEach((value, at) => expect(Math.abs(seen[at] - value)).toBeLessThan(1.1));
  expect(seen[4]).toBe(0);
});

test('a rewind clears a trail, a resize keeps it, and after a lost device it begins anew', async () => {
  const rows = await inPage(async ({ stage, layer, trails, letters, lose }) => {
    const { renderer, scene, clock } = await stage(3, 1, { own: true });
    const sprite = scene.sprite({ size: 1, anchor: 0 });
    const shown = layer(scene, { effects: [trails({ halfLife: 1e9 })] });
    const rows = [];
    const show = async (time: number, x: number) => {
      [clock.time, sprite.x] = [time, x];
      await renderer.ready(shown);
      rows.push(letters(await renderer.snapshot(shown))[0]);
    };
    await show(10, 0);
    await show(20, 1);
    await show(15, 2);
    renderer.resize(3, 1, 2);
    await show(30, 0);
    await lose(renderer);
    await show(40, 1);
    await show(50, 2);
    return rows;
  });
  expect(rows).toEqual(['W..', 'WW.', '..W', 'WW..WW', '..WW..', '..WWWW']);
});

test.each([
  [600, 1, 'linear', null],
  [20_000, 0.003, 'linear', [0.05, 0.6]],
  [20_000, 1, 'log', null],
  [20_000, 1, 'log', [2, 500]],
] as const)('the density of %i points of alpha %d is their histogram, %s in the domain %j', async (...args) => {
  const { worst, levels, empty } = await inPage(
    async ({ stage, layer, density, each, seeded, pixel }, count, alpha, scale, domain) => {
      const { renderer, scene } = await stage(21, 18, { background: 'lime' });
      const next = seeded(5);
      const [xs, ys] = [18, 18].map((side) => Array.from({ length: count }, () => Math.floor(side * next() * next())));
      const counts = Array(21 * 18).fill(0);
      xs.forEach((x, at) => (counts[21 * ys[at] + x] += alpha));
      scene.spawn(count, { x: each(xs), y: each(ys), size: 1, anchor: 0, alpha, blend: 'add' });
      const picture = await renderer.snapshot(
        layer(scene, { effects: [density({ colors: ['blue', 'magenta', 'red'], scale, domain })] }),
      );
      const [low, high] = domain ?? [0, Math.max(...counts)];
      const placed = (value: number) => (scale === 'log' ? Math.log(value + Number(low === 0)) : value);
      const result = { worst: 0, empty: 0, levels: new Set(counts).size };
      counts.forEach((sum, at) => {
        const share = Math.min(Math.max((placed(sum) - placed(low)) / (placed(high) - placed(low)), 0), 1);
        const expected = sum === 0 ? [0, 1, 0] : [Math.min(2 * share, 1), 0, Math.min(2 - 2 * share, 1)];
        const found = pixel(picture, at % 21, Math.floor(at / 21));
        result.worst = Math.max(
          result.worst,
          ...expected.map((value, channel) => Math.abs(255 * value - found[channel])),
        );
        result.empty += Number(sum === 0);
      });
      return result;
    },
    ...args,
  );
  expect(worst).toBeLessThan(3);
  expect(levels).toBeGreaterThan(9);
  expect(empty).toBeGreaterThanOrEqual(54);
});

test('without colours a density has the mean colour, and a radius spreads it', async () => {
  const [sharp, soft] = await inPage(async ({ stage, layer, density, each, pixel }) => {
    const { renderer, scene } = await stage(64, 64, { background: 'transparent' });
    scene.spawn(6, {
      x: each([32, 32, 32, 32, 9, 9]),
      y: 32,
      size: 1,
      anchor: 0,
      blend: 'add',
      red: each([1, 1, 1, 0, 0, 0]),
      green: 0,
    });
    const effect = density();
    const shown = layer(scene, { effects: [effect] });
    const sharp = await renderer.snapshot(shown);
    effect.radius = 6;
    const soft = await renderer.snapshot(shown);
    return [[32, 9, 10].flatMap((x) => pixel(sharp, x, 32)), [32, 35, 9, 60].map((x) => pixel(soft, x, 32)[3])];
  });
  const expected = [191, 0, 255, 255, 0, 0, 255, 128, 0, 0, 0, 0, 255, 255 * Math.exp(-0.5), 128, 0];
  expect([...sharp, ...soft].filter((value, at) => Math.abs(value - expected[at]) > (at < 12 ? 1 : 7))).toEqual([]);
});

test("a user's shader has the picture, the size and its values, from the first frame on", async () => {
  const rows = await inPage(async ({ stage, layer, shader, lerp, letters }) => {
    const { renderer, scene, clock } = await stage(3, 2, { pixelRatio: 2 });
    scene.sprite({ size: 1, anchor: 0 });
    const mirror = shader({
      wgsl: 'fn effect(at: vec2f) -> vec4f { return values.tint * picture(vec2f(size.x - at.x, at.y - values.drop)); }',
      glsl: 'vec4 effect(vec2 at) { return values.tint * picture(vec2(size.x - at.x, at.y - values.drop)); }',
      values: { tint: 'red', drop: lerp(0, 1, { dt: 10 }) },
    });
    const shown = layer(scene, { effects: [mirror] });
    const first = letters(await renderer.snapshot(shown));
    [mirror.values.tint, clock.time] = [[0, 1, 0, 1], 10];
    return [first, letters(await renderer.snapshot(shown))];
  });
  // Above its edge, the picture is mirrored.
  expect(rows).toEqual([['....RR', '....RR', '......', '......'], Array(4).fill('....GG')]);
});

test('a shader that does not compile is reported once, with its own line, and the rest still draws', async () => {
  const { rows, errors } = await inPage(async ({ stage, layer, shader, letters, errors, until }) => {
    const { renderer, scene } = await stage(2, 1);
    scene.sprite({ size: 1, anchor: 0 });
    const broken = shader({
      wgsl: '\nfn effect(at: vec2f) -> vec4f {\n  return pitcher(at);\n}',
      glsl: '\nvec4 effect(vec2 at) {\n  return pitcher(at);\n}',
    });
    const red = shader({ wgsl: 'fn effect(at: vec2f) -> vec4f { return picture(at).rbba * vec4f(1, 0, 0, 1); }' });
    const shown = [scene, layer(scene, { rect: [1, 0, 2, 1], effects: [broken, red] })];
    const rows = [];
    for (let frame = 0; frame < 3; frame++) {
      rows.push(...letters(await renderer.snapshot(shown)));
      await until(() => errors.length > 0);
    }
    return { rows, errors: errors.splice(0) };
  });
  // Firefox logs a shader's errors as well.
  inPage.expectOnlyLogged(/leveret\.layer\.shader/);
  expect(rows).toEqual(Array(3).fill(fallsBack ? 'WW' : 'WR'));
  expect(errors).toEqual([
    expect.stringMatching(/at line 3, 'return pitcher\(at\);'.*pitcher/),
    ...(fallsBack ? [expect.stringContaining('has no glsl')] : []),
  ]);
});

test('pictures are pooled: memory is level while a layer changes size, and comes back when it has gone', async () => {
  const [before, early, late, after] = await inPage(async ({ stage, layer, bloom, trails }) => {
    const { renderer, scene, clock } = await stage(96, 64);
    scene.sprite();
    const shown = layer(scene, { effects: [trails(), bloom()] });
    const most = (frames: number, draw: (frame: number) => void) =>
      Math.max(...Array.from({ length: frames }, (_, frame) => (clock.time++, draw(frame), renderer.stats.gpuBytes)));
    const resized = (frame: number) => ((shown.rect = [0, 0, 96 - frame, 64]), renderer.render(shown));
    const bytes = [most(1, () => renderer.render(scene)), most(10, resized), most(60, resized)];
    renderer.release(scene);
    return [...bytes, most(1, () => renderer.render(scene))];
  });
  expect(late).toBeLessThan(1.1 * early);
  expect(after - before).toBeLessThan(100);
});

webGpuTest('moving points with a density upload under a kilobyte a frame', async () => {
  const uploaded = await inPage(async ({ stage, layer, density, swarm }) => {
    const { renderer, scene, clock } = await stage(64, 64);
    scene.spawn(5000, { ...swarm(), blend: 'add' });
    const shown = layer(scene, { effects: [density({ colors: Array(256).fill('red'), radius: 8 })] });
    await renderer.ready(shown);
    return [1, 2].map((time) => ((clock.time = time), renderer.render(shown), renderer.stats.uploadedBytes))[1];
  });
  expect(uploaded).toBeLessThan(1024);
});

test.runIf(fallsBack)(
  'where the fallback has no floats to draw to, effects work on light that stops at 1',
  async () => {
    const seen = await inPage(async ({ stage, layer, trails, bloom, pixel }) => {
      const { renderer, scene, canvas, clock } = await stage(2, 1);
      const gl = canvas.getContext('webgl2')!;
      const getExtension = gl.getExtension.bind(gl);
      gl.getExtension = (name: string) => (name.includes('float') ? null : getExtension(name));
      const batch = scene.spawn(4, { size: 1, anchor: 0, blend: 'add' });
      const shown = layer(scene, { effects: [bloom({ threshold: 1, radius: 4 }), trails({ halfLife: 10 })] });
      const seen = [pixel(await renderer.snapshot(shown), 1, 0)[0]];
      batch.visible = false;
      for (let frame = 1; frame <= 10; frame++) {
        clock.time = 10 * frame;
        seen.push(pixel(await renderer.snapshot(shown), 0, 0)[0]);
      }
      return seen;
    });
    expect([seen[0], Math.abs(seen[1] - 128) <= 2, seen[10]]).toEqual([0, true, 0]);
  },
);
