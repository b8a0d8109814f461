/** An array whose length TypeScript does not know, such as `number[]`. It is checked when run. A tuple is not one. */
export type Unsized<T> = readonly T[] & { readonly 0?: never };
