// Makes an assignment that could have no effect throw. JavaScript would let it pass, outside strict mode even on a getter.
import { fail, show } from './error.js';

const refuser = (name: string, remedy: string) =>
  function (this: object): never {
    fail(`The ${name} of ${show(this)} can't be assigned. ${remedy}.`);
  };

const guarded = new WeakSet<object>();

/**
 * For a class's getters that have no setter, and for `options`: names that only its constructor takes.
 * A class that a program may never use calls this from its constructor, so that a bundler can still drop it.
 */
export function refuseWrites(
  { prototype }: { prototype: object },
  remedy: string,
  options: readonly string[] = [],
): void {
  if (guarded.has(prototype)) return;
  guarded.add(prototype);
  const getters = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([, found]) => found.get && !found.set,
  );
  for (const name of [...getters.map(([name]) => name), ...options.filter((name) => !(name in prototype))])
    Object.defineProperty(prototype, name, { set: refuser(name, remedy), configurable: true });
}

/** For fields that the constructor has set. */
export function fixFields<T extends object>(object: T, remedy: string, ...names: (keyof T & string)[]): void {
  for (const name of names) {
    const value = object[name];
    Object.defineProperty(object, name, { get: () => value, set: refuser(name, remedy) });
  }
}
