export const Visibility = { vertex: 1, fragment: 2, compute: 4 } as const;

/** A layout of buffers at bindings 0, 1, 2 and so on. */
export function bufferLayout(
  device: GPUDevice,
  name: string,
  visibility: number,
  types: readonly GPUBufferBindingType[],
): GPUBindGroupLayout {
  const entries = types.map((type, binding) => ({ binding, visibility, buffer: { type } }));
  return device.createBindGroupLayout({ label: `leveret.${name}`, entries });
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
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    return (this.#group = device.createBindGroup({ label: layout.label, layout, entries }));
  }
}
