export const Visibility = { vertex: 1, fragment: 2, compute: 4 } as const;

const entriesByLayout = new WeakMap<GPUBindGroupLayout, GPUBindGroupLayoutEntry[]>();

/** A uniform of one word, whose place in its buffer is given with each draw. */
export const DYNAMIC_WORD = 'dynamic-word' as const;
export type BindingType = GPUBufferBindingType | typeof DYNAMIC_WORD;

/** A layout of buffers, whose types are by binding number. */
export function bufferLayout(
  device: GPUDevice,
  name: string,
  visibility: number,
  types: Readonly<Record<number, BindingType>>,
): GPUBindGroupLayout {
  const entries = Object.entries(types).map(([binding, type]): GPUBindGroupLayoutEntry => ({
    binding: Number(binding),
    visibility,
    buffer: type === DYNAMIC_WORD ? { type: 'uniform', hasDynamicOffset: true } : { type },
  }));
  const layout = device.createBindGroupLayout({ label: `leveret.${name}`, entries });
  entriesByLayout.set(layout, entries);
  return layout;
}

/** A bind group that is made again only when one of its buffers has been replaced. */
export class BindGroupCache {
  #buffers: readonly GPUBuffer[] = [];
  #layout: GPUBindGroupLayout | undefined;
  #group: GPUBindGroup | undefined;

  get(device: GPUDevice, layout: GPUBindGroupLayout, ...buffers: GPUBuffer[]): GPUBindGroup {
    let same = 0;
    while (same < buffers.length && buffers[same] === this.#buffers[same]) same++;
    if (this.#group && same === buffers.length && layout === this.#layout) return this.#group;
    this.#layout = layout;
    this.#buffers = buffers;
    const entries = entriesByLayout.get(layout)!.map(({ binding, buffer }, at) => ({
      binding,
      resource: { buffer: buffers[at], size: buffer!.hasDynamicOffset ? 16 : undefined },
    }));
    return (this.#group = device.createBindGroup({ label: layout.label, layout, entries }));
  }
}
