// Anims from plain data, in the form of the Rabbyt fixture, so that Node and the browser can build the same one.
import * as L from 'leveret';

export type Tree = number | string | Tree[] | { [key: string]: Tree | undefined };

/** `leaf` may replace each plain number that stands for a value or a time, and `named` supplies `{ op: 'named' }`. */
export function buildAnim(
  tree: Tree,
  leaf = (value: number, _key: string): L.Value => value,
  named: Record<string, L.Anim> = {},
): L.Value {
  const build = (node, key = '') => {
    if (typeof node === 'number') return leaf(node, key);
    if (typeof node !== 'object') return node;
    const { op, ...rest } = node;
    const { points, links, bounds, parent, a, b, args, ...given } = rest;
    const options = () => Object.fromEntries(Object.entries(given).map(([name, value]) => [name, build(value, name)]));
    if (op === 'named') return named[rest.name];
    if (rest.values) {
      const [first, ...others] = rest.values.map((value) => build(value));
      if (op === 'ago') return L.ago(first, others[0]);
      if (op === 'calc') return L.calc(rest.text.split('$'), first);
      if (op === 'ramp') return L.ramp(others, first, { domain: [-60, 0, 90] });
      if (op === 'path') return L.path('M0 0Q80 0 80 60h-50').at(L.div(first, 100))[0];
      return L.keyframes([0, 700, 1900], { startt: first, extend: rest.extend }).through(rest.column, {
        interpolate: rest.interpolate,
      });
    }
    if (op === 'hold') return L.hold(build(rest.dt, 'dt'));
    if (op === 'wrap') return L.wrap(bounds, build(parent));
    if (op === 'chain') return L.chain(...links.map((link) => build(link)), options());
    if (op === 'bezier3') return L.bezier3(...(points.map((point) => build(point)) as [1, 1, 1, 1]), options());
    if (args) return L[op](...args);
    if (a !== undefined) return b === undefined ? L.toAnim(build(a))[op]() : L.toAnim(build(a))[op](build(b));
    return L[op](options());
  };
  return build(tree);
}
