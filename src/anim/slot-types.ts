// TypeScript can give a property different read and write types only when its name is written out, which the slots of
// an `Animable` class are not. So a slot is typed as a marked number, and a call that makes an anim takes on the
// slot's type when, and only when, its result is assigned to one.

declare const takesAnims: unique symbol;

/** The type of a property of an `Animable` class: it reads as a `T`, and takes the result of any anim call. */
export type Slot<T = number> = T & { readonly [takesAnims]?: true };

type LengthOf<T> = T extends { length: infer Length } ? Length : 'single';

/** `Result`, made assignable to `Place` if that is a `Slot` of the same length. `Place` is always inferred. */
export type Fits<Result, Place> = typeof takesAnims extends keyof Place
  ? LengthOf<Result> extends LengthOf<Place>
    ? Result & Place
    : Result
  : Result;

export function asSlot<Result, Place>(result: Result): Fits<Result, Place> {
  return result as Fits<Result, Place>;
}

/** A tuple whose length is settled where it is assigned, as a colour's is. */
export type FitsAnyLength<Result, Place> = typeof takesAnims extends keyof Place ? Result & Place : Result;
