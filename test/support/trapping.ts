// WGSL allows an access past a buffer's end to stop the thread, and our GPUs forgive it. This makes a device that does not.

const PRELUDE = `
  var<private> trapped = false;
  fn checked(at: u32, length: u32) -> u32 { trapped |= at >= length; return select(at, 0u, trapped); }`;

/** After its first access out of bounds, all of a thread's go to element 0, so its results are lost. */
function trapping(code: string) {
  const variables = Array.from(code.matchAll(/var<storage[^>]*> ?(\w+): ?array<(?![^;]*,)/g), ([, name]) => name);
  const members = Array.from(code.matchAll(/(\w+): ?array<\w+> ?\}/g), ([, name]) => `\\w+\\.${name}`);
  const opening = new RegExp(`(?<![.\\w])(${[...variables, ...members, '\\0'].join('|')})\\[`, 'g');
  let result = code.replace(/\/\/.*/g, '');
  for (const { 0: start, 1: array, index } of [...result.matchAll(opening)].reverse()) {
    let end = index + start.length;
    for (let depth = 1; depth > 0; end++) depth += Number(result[end] === '[') - Number(result[end] === ']');
    const at = result.slice(index + start.length, end - 1);
    result = `${result.slice(0, index)}${start}checked(u32(${at}), arrayLength(&${array}))]${result.slice(end)}`;
  }
  return result + PRELUDE;
}

export function makeTrapping(device: GPUDevice) {
  const { createShaderModule } = device;
  device.createShaderModule = (descriptor) =>
    createShaderModule.call(device, { ...descriptor, code: trapping(descriptor.code) });
  return device;
}
