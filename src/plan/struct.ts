/** A struct of 32-bit floats: each field's name and its number of them. Fields must be in an order that needs no gaps. */
export type Fields = Readonly<Record<string, number>>;

export type FieldValues<Layout> = Record<Exclude<keyof Layout, 'padding'>, number | readonly number[]>;

export function packStruct<Layout extends Fields>(layout: Layout, values: FieldValues<Layout>): number[] {
  const floats: number[] = [];
  for (const name in layout) {
    const value = (values as Partial<FieldValues<Fields>>)[name] ?? 0;
    for (let at = 0; at < layout[name]; at++) floats.push(typeof value === 'number' ? value : value[at]);
  }
  return floats;
}

export function declareStruct(name: string, layout: Fields): string {
  const typeOf = (field: string, size: number): string =>
    field === 'padding' ? `array<f32, ${size}>` : size > 1 ? `vec${size}f` : 'f32';
  return `struct ${name} { ${Object.entries(layout)
    .map(([field, size]) => `${field}: ${typeOf(field, size)}`)
    .join(', ')} }\n`;
}
