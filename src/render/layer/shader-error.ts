import { LeveretError, show } from '../../base/error.js';

const SIGNATURES = { wgsl: 'fn effect(position: vec2f) -> vec4f', glsl: 'vec4 effect(vec2 position)' };

/** `line` counts from 1 in the user's source. One outside it means that the code round it could not call it. */
export function shaderError(language: 'wgsl' | 'glsl', source: string, line: number, message: string): LeveretError {
  const text = source.split(/\r\n|[\n\r]/)[line - 1] as string | undefined;
  const [place, remedy] =
    text === undefined
      ? ['', `It must define ${SIGNATURES[language]}, and its values' names must not be reserved words.`]
      : [` at line ${line}, ${show(text.trim())}`, 'Correct it, and make a new shader().'];
  return new LeveretError(
    `A shader's ${language} did not compile${place}: ${message.trim()}. The effect is skipped. ${remedy}`,
  );
}
