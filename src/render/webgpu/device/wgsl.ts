// Puts shaders together from their files.

export const WORKGROUP = 64;

/** Replaces each `$name` in a shader. Several lines all get the mark's indentation. */
export function fill(frame: string, marks: Readonly<Record<string, string | readonly string[]>>): string {
  return frame.replace(
    /( *)\$(\w+)/g,
    (_, indent: string, name: string) => indent + [marks[name]].flat().join(`\n${indent}`),
  );
}

/** Declares numbers that TypeScript and a shader must agree on. */
export function declareConstants(constants: Readonly<Record<string, number>>, suffix = 'u'): string {
  return Object.entries(constants)
    .map(([name, value]) => `const ${name} = ${value}${suffix};\n`)
    .join('');
}
