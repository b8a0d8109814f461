/** What a 32-bit float loses of a number. The two together have 48 bits. */
export const lowOf = (value: number): number => value - Math.fround(value);
