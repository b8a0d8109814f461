// Random anim graphs, as trees for `buildAnim`.
import fc from 'fast-check';
import type { Tree } from './anim-tree.js';

const number = fc.integer({ min: -100, max: 100 });
const duration = fc.integer({ min: 200, max: 2000 });
const easing = fc.oneof(
  fc.constantFrom('linear', 'in_quad', 'outCubic', 'inOutSine', 'out_back', 'outBounce', 'inOutElastic', 'inExpo'),
  fc.constantFrom<Tree>(
    { op: 'cubicBezier', args: [0.2, 0.1, 0.4, 1.2] },
    { op: 'spring', args: [] },
    { op: 'steps', args: [3] },
  ),
);
const looping = fc.oneof(
  fc.record({ delay: duration }, { requiredKeys: [] }),
  fc.record(
    { extend: fc.constantFrom('repeat', 'reverse'), times: fc.integer({ min: 1, max: 3 }), delay: duration },
    { requiredKeys: ['extend'] },
  ),
);
const merged = (...parts: fc.Arbitrary<object>[]) =>
  fc.tuple(...parts).map((objects) => Object.assign({}, ...objects) as Tree);
const op = (...names: string[]) => fc.constantFrom(...names);

export const graph: fc.Arbitrary<Tree> = fc.letrec<Record<'any' | 'value' | 'tween' | 'link' | 'chain', Tree>>(
  (tie) => ({
    value: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'graph' },
      number,
      number,
      fc.record({ op: op('named'), name: op('proxy') }),
      tie('any'),
    ),
    tween: merged(
      fc.record({ op: op('lerp'), start: tie('value'), end: tie('value'), startt: number, dt: duration, easing }),
      looping,
    ),
    link: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'graph' },
      fc.record({ op: op('lerp'), end: number, dt: duration, easing }),
      fc.record({ op: op('hold'), dt: duration }),
      merged(fc.record({ op: op('lerp'), end: tie('value'), dt: duration }), looping),
      tie('chain'),
    ),
    chain: merged(
      fc
        .tuple(
          fc.record({ op: op('lerp'), start: number, end: number, dt: duration }),
          fc.array(tie('link'), { maxLength: 3 }),
        )
        .map(([first, rest]) => ({ op: 'chain', links: [first, ...rest] })),
      looping,
    ),
    any: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'graph' },
      fc.record({ op: op('lerp'), start: number, end: number, dt: duration, extend: op('extrapolate') }),
      tie('tween'),
      tie('chain'),
      fc.record({
        op: op('bezier3'),
        points: fc.tuple(number, tie('value'), number, number),
        dt: duration,
        extend: op('reverse'),
      }),
      fc.record({
        op: op('lerp'),
        start: number,
        end: number,
        extend: op('constant', 'reverse'),
        t: fc.record({ op: op('mul'), a: tie('any'), b: fc.record({ op: op('toAnim'), args: fc.constant([0.01]) }) }),
      }),
      fc.record({ op: op('ago'), values: fc.tuple(tie('any'), duration) }),
      fc.record({
        op: op('calc'),
        values: fc.tuple(tie('any')),
        text: op('hypot($, 3)', '50 * noise($ / 90)', 'smoothstep(-50, 70, $) ** 1.5', 'atan2($, 20)'),
      }),
      fc.record({ op: op('ramp'), values: fc.tuple(tie('any'), number, number, number) }),
      fc.record({ op: op('path'), values: fc.tuple(tie('any')) }),
      fc.record({
        op: op('keyframes'),
        values: fc.tuple(number),
        column: fc.tuple(number, number, number),
        extend: op('constant', 'extrapolate', 'repeat', 'reverse'),
        interpolate: op('linear', 'step', 'smooth', 'angle'),
      }),
      fc.record({ op: op('wrap'), bounds: fc.constant([-37.3, 81.1]), parent: tie('any') }),
      fc.record({ op: op('add', 'sub', 'min', 'max', 'mul'), a: tie('any'), b: tie('value') }),
      fc.record({ op: op('div', 'mod'), a: tie('any'), b: fc.record({ op: op('toAnim'), args: fc.constant([7.3]) }) }),
      fc.record({
        op: op('neg', 'abs', 'sin', 'cos'),
        a: fc.oneof(tie('any'), fc.constant({ op: 'elapsed', args: [] })),
      }),
    ),
  }),
).any;

/** Formulas that are JavaScript too, and mean the same there: nothing divides by 0, or has no real value. */
export const formulaText: fc.Arbitrary<string> = fc.letrec<Record<'any' | 'atom', string>>((tie) => {
  const text = (...parts: (string | fc.Arbitrary<string>)[]) =>
    fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(' '));
  const [any, atom, small] = [tie('any'), tie('atom'), op('1', '2', '3.5', '0.25', '7', 'pi')];
  return {
    atom: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'formula' },
      small,
      text('(', any, ')'),
      text(op('-', '!'), atom),
      text(op('abs', 'sign', 'floor', 'ceil', 'round', 'sin', 'cos'), '(', any, ')'),
      text(op('sqrt', 'exp', 'log', 'tan'), '(', small, ')'),
      text(op('min', 'max', 'hypot'), '(', any, ',', any, ',', any, ')'),
      text(op('atan2', 'pow'), '(', small, ',', small, ')'),
    ),
    any: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'formula' },
      atom,
      text(any, op('+', '-', '*', '<', '<=', '>', '>='), any),
      text(atom, '/', small, '** 2 +', small, '%', small),
      text(any, '?', any, ':', any),
      text('( (', any, ')', op('< 2 &&', '> 1 ||', '- 1 <= 0 &&'), small, op('==', '!='), small, ')'),
    ),
  };
}).any;
