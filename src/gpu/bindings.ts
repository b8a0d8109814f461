export const Visibility = { vertex: 1, fragment: 2, compute: 4 } as const;

/** The binding numbers of each layout, in rising order. */
const numbers = new WeakMap<GPUBindGroupLayout, number[]>();

/** A layout of buffers, whose types are by binding number. */
export function bufferLayout(
  device: GPUDevice,
  name: string,
  visibility: number,
  types: Readonly<Record<number, GPUBufferBindingType>>,
): GPUBindGroupLayout {
  const bindings = Object.keys(types).map(Number);
  const entries = bindings.map((binding) => ({ binding, visibility, buffer: { type: types[binding] } }));
  const layout = device.createBindGroupLayout({ label: `leveret.${name}`, entries });
  numbers.set(layout, bindings);
  return layout;
}

/** A bind group that is made again only when one of its buffers has been replaced. */
export class BindGroupCache {
  #buffers: readonly GPUBuffer[] = [];
  #group: GPUBindGroup | undefined;

  get(device: GPUDevice, layout: GPUBindGroupLayout, ...buffers: GPUBuffer[]): GPUBindGroup {
    let same = 0;
    while (same < buffers.length && buffers[same] === this.#buffers[same]) same++;
    if (this.#group && same === buffers.length) return this.#group;
    this.#buffers = buffers;
    const entries = numbers.get(layout)!.map((binding, at) => ({ binding, resource: { buffer: buffers[at] } }));
    return (this.#group = device.createBindGroup({ label: layout.label, layout, entries }));
  }
}
