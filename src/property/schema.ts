/** A name that users assign to: one property, or a swizzle of several. */
export interface Field {
  readonly properties: readonly number[];
  readonly swizzle: boolean;
  /** True if one value may stand for all the properties. */
  readonly spreads?: boolean;
}

export interface Schema {
  readonly kind: string;
  readonly names: readonly string[];
  readonly defaults: readonly number[];
  readonly fields: ReadonlyMap<string, Field>;
  /** By property: true if some swizzle has it right after the property before. */
  readonly continuesTuple: readonly boolean[];
}

export function schemaOf(
  kind: string,
  defaults: Record<string, number>,
  swizzles: Record<string, readonly string[]>,
  spreading?: string,
): Schema {
  const names = Object.keys(defaults);
  const fields = new Map<string, Field>(names.map((name, at) => [name, { properties: [at], swizzle: false }]));
  for (const [name, members] of Object.entries(swizzles)) {
    fields.set(name, {
      properties: members.map((member) => names.indexOf(member)),
      swizzle: true,
      spreads: name === spreading,
    });
  }
  const continuesTuple = names.map((name, at) =>
    Object.values(swizzles).some((members) => at > 0 && members[members.indexOf(name) - 1] === names[at - 1]),
  );
  return { kind, names, defaults: Object.values(defaults), fields, continuesTuple };
}

export function labelOf({ kind, names }: Schema, property: number): string {
  return `${kind}.${names[property]}`;
}
