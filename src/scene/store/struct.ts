/** A struct of 32-bit floats: each field's name and its number of them. Fields go largest first, so that there are no gaps. */
export type Fields = Readonly<Record<string, number>>;

/** The floats of one struct, short of any padding at its end. */
export function packStruct<Layout extends Fields>(
  layout: Layout,
  values: Record<keyof Layout, number | readonly number[]>,
): number[] {
  return Object.keys(layout).flatMap((name) => values[name]);
}

export function declareStruct(name: string, layout: Fields): string {
  const fields = Object.entries(layout).map(([field, size]) => `${field}: ${size > 1 ? `vec${size}f` : 'f32'}`);
  return `struct ${name} { ${fields.join(', ')} }\n`;
}
