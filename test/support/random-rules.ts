// Random rules, each with the same rule as plain JavaScript, and random sessions of a simulation's inputs.
import * as L from 'leveret';
import { seeded } from '../../demo/bench/workload.js';

export const NAMES = ['a', 'b', 'c'] as const;
type Values = Record<string, number>;

/** Every expression is continuous and every test far from its edge, so that 32 and 64 bits stay close. */
export function randomRule(seed: number) {
  const next = seeded(seed);
  const pick = <T>(items: readonly T[]) => items[Math.floor(next() * items.length)];
  const expression = (names: string[], depth: number): [string, (values: Values) => number] => {
    const [name, number] = [pick(names), Math.round(next() * 40) / 8];
    if (depth === 0) return next() < 0.7 ? [name, (v) => v[name]] : [`${number}`, () => number];
    const [[p, f], [q, g]] = [expression(names, depth - 1), expression(names, depth - 1)];
    return pick<[string, (values: Values) => number]>([
      [`(${p} + ${q}) / 2`, (v) => (f(v) + g(v)) / 2],
      [`(${p} -\n ${q})`, (v) => f(v) - g(v)],
      [`sin(${p}) * ${q}`, (v) => Math.sin(f(v)) * g(v)],
      [`min(${p}, ${q})`, (v) => Math.min(f(v), g(v))],
      [`(${p} / (1 + abs(${q})))`, (v) => f(v) / (1 + Math.abs(g(v)))],
      [`(age / 100 - hypot(${p}, dt) / 9)`, (v) => v.age / 100 - Math.hypot(f(v), v.dt) / 9],
    ]);
  };
  let lets = 0;
  const block = (outer: string[], depth: number): [string, (values: Values) => void] => {
    const names = [...outer];
    const statements = Array.from({ length: 2 + Math.floor(next() * 2) }, (): [string, (values: Values) => unknown] => {
      const [[text, value], target, kind] = [expression(names, 2), pick(names), next()];
      if (kind < 0.2) {
        const name = names[names.push(`t${lets++}`) - 1];
        return [`let ${name} = ${text}`, (v) => (v[name] = value(v))];
      }
      if (kind < 0.4) return [`${target} = ${text} // a comment`, (v) => (v[target] = value(v))];
      if (kind < 0.7 || depth === 0) return [`${target} -= 0.125 * (${text});`, (v) => (v[target] -= 0.125 * value(v))];
      const [[yesText, yes], [noText, no]] = [block(names, depth - 1), block(names, depth - 1)];
      return [
        `if ((index + round(age / dt)) % 3 > 0.5) {\n${yesText}\n} else {\n${noText}\n}`,
        (v) => ((v.index + v.age / v.dt) % 3 ? yes : no)(v),
      ];
    });
    return [statements.map(([text]) => text).join('\n'), (values) => statements.forEach(([, run]) => run(values))];
  };
  const [text, run] = block([...NAMES], 2);
  const after = (index: number, steps: number, dt: number) => {
    const values = { a: index / 256, b: 1, c: -2, index, dt, age: 0 };
    for (let step = 0; step < steps; step++, values.age += dt) run(values);
    return NAMES.map((name) => values[name]);
  };
  return { rule: L.rule([text]), start: { a: L.index.div(256), b: 1, c: -2 }, after };
}

/** A chaotic simulation, and the edits to make at each of `times`. */
export function session(seed: number, startt: number, count: number) {
  const next = seeded(seed);
  const clock = new L.Clock();
  clock.time = startt;
  const scene = new L.Scene({ clock });
  const [pointer, outside] = [new L.AnimProxy(1, { clock }), { value: 0 }];
  const wind = L.field([0, 1, 2, 3], { width: 2, height: 2, bounds: [0, 0, 1, 1] });
  const rules = [3.9, 3.7].map(
    (rate) => L.rule`
      x = fract(${rate} * x * (1 - x) + 0.01 * (${pointer} + ${() => outside.value} + ${wind}(x, y) + rand()))
      y += x * ${L.each((at) => at % 3)}
      if (age > ${L.random(300, 900, { seed })}) { restart }`,
  );
  const simulation = L.simulate(scene, count, { x: L.random(0, 1, { seed }), y: pointer }, rules[0], { step: 10 });
  const batch = scene.spawn(count, { xy: simulation.attrgetter(['x', 'y']) });
  const edits = [
    () => (pointer.value = next()),
    () => (pointer.value = L.lerp(0, 5, { dt: 300 })),
    () => (outside.value = next()),
    () => wind.update([next(), 0, next(), 1]),
    () => simulation.set({ y: L.each([next(), 2]) }, [0, count - 1]),
    () => simulation.set({ x: L.random(0, 1, { seed: seed + 1 }) }),
    () => (simulation.rule = rules[Math.floor(2 * next())]),
  ];
  const play = () => {
    clock.time += Math.ceil(next() * 150);
    scene.update();
    edits[Math.floor(next() * edits.length)]();
  };
  return { scene, clock, batch, play };
}
