import type { Reg } from './shape.js';

export interface SharedAnim {
  readonly anim: object;
  readonly precise: boolean;
  readonly reg: Reg;
  readonly end: Reg;
}

/** Up to this many, a search is quicker than making a map. */
const FEW = 8;

/** The anims that are on a tape already, so that one that is used twice is written once. */
export class SharedAnims {
  readonly #first: (SharedAnim | undefined)[] = [];
  #count = 0;
  /** The rest, by whether they are precise. */
  #rest: [Map<object, SharedAnim>, Map<object, SharedAnim>] | undefined = undefined;

  find(anim: object, precise: boolean): SharedAnim | undefined {
    for (let at = 0; at < this.#count; at++) {
      const shared = this.#first[at]!;
      if (shared.anim === anim && shared.precise === precise) return shared;
    }
    return this.#rest?.[Number(precise)].get(anim);
  }

  add(shared: SharedAnim): void {
    if (this.#count < FEW) this.#first[this.#count++] = shared;
    else (this.#rest ??= [new Map(), new Map()])[Number(shared.precise)].set(shared.anim, shared);
  }

  clear(): void {
    while (this.#count > 0) this.#first[--this.#count] = undefined;
    this.#rest = undefined;
  }
}
