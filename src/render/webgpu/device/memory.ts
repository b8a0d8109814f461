// Every buffer and texture of one device, with the count of their bytes and of the bytes sent to them.

/** WebGPU's usage flags, which TypeScript's own DOM types do not declare. */
export const BufferUsage = {
  mapRead: 1,
  copySrc: 4,
  copyDst: 8,
  index: 16,
  vertex: 32,
  uniform: 64,
  storage: 128,
  indirect: 256,
} as const;
export const TextureUsage = { copySrc: 1, copyDst: 2, sampled: 4, attachment: 16 } as const;

export const STORAGE = BufferUsage.storage | BufferUsage.copyDst | BufferUsage.copySrc;
export const UNIFORM = BufferUsage.uniform | BufferUsage.copyDst;

/** A buffer may be this much larger than it needs to be, beyond twice, before it is shrunk. */
const TOLERATED_BYTES = 64 * 1024;
const LARGE_BYTES = 4 * 1024 * 1024;

type Resource = GPUBuffer | GPUTexture;

export class Memory {
  bytes = 0;
  uploadedBytes = 0;
  /** The largest storage buffer that can be bound whole. */
  readonly maxBinding: number;
  /** Resolves once every allocation so far is known to have worked or failed. */
  checked: Promise<unknown> = Promise.resolve();
  readonly #sizes = new Map<Resource, number>();
  #retired: Resource[] = [];

  constructor(
    readonly device: GPUDevice,
    /** Told of any allocation that fails, before its own handler is. */
    readonly onFault: () => void,
    readonly onExhausted: (error: GPUError, bytes: number) => void,
  ) {
    this.maxBinding = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize) & ~15;
  }

  buffer(name: string, size: number, usage: number): GPUBuffer {
    const descriptor = { label: `leveret.${name}`, size: Math.ceil(Math.max(size, 1) / 16) * 16, usage };
    return this.#allocate(descriptor.size, () => this.device.createBuffer(descriptor), this.onExhausted);
  }

  /** A uniform buffer of one word. */
  uniform(name: string, word: number): GPUBuffer {
    const buffer = this.buffer(name, 4, UNIFORM);
    this.write(buffer, 0, Uint32Array.of(word));
    return buffer;
  }

  texture(descriptor: GPUTextureDescriptor, bytes: number, onFailure = this.onExhausted): GPUTexture {
    return this.#allocate(bytes, () => this.device.createTexture(descriptor), onFailure);
  }

  /** `buffer` if it suits `size` bytes, or else a new one, into which `keep` has the contents copied. */
  ensure(buffer: GPUBuffer | undefined, name: string, size: number, usage: number, keep = false): GPUBuffer {
    if (!buffer) return this.buffer(name, size, usage);
    if (buffer.size >= size && buffer.size <= 2 * size + TOLERATED_BYTES) return buffer;
    const roomy = size < buffer.size ? size * 1.25 : buffer.size * (buffer.size < LARGE_BYTES ? 1.5 : 1.125);
    const replacement = this.buffer(name, Math.max(size, Math.min(roomy, this.maxBinding)), usage);
    if (keep) {
      // Submitted at once: writes that follow would otherwise land first and be overwritten.
      const encoder = this.device.createCommandEncoder({ label: 'leveret.memory.resize' });
      encoder.copyBufferToBuffer(buffer, 0, replacement, 0, Math.min(buffer.size, replacement.size));
      this.device.queue.submit([encoder.finish()]);
    }
    this.free(buffer);
    return replacement;
  }

  /** `first` and `count` are in elements of `data`. */
  write(buffer: GPUBuffer, byteOffset: number, data: NumberData, first = 0, count = data.length - first): void {
    if (count <= 0) return;
    this.device.queue.writeBuffer(buffer, byteOffset, data, first, count);
    this.uploadedBytes += count * data.BYTES_PER_ELEMENT;
  }

  /** Commands not yet submitted may still name the resource, so it is destroyed only by `sweep`. */
  free(resource: Resource | undefined): void {
    if (!resource || !this.#sizes.has(resource)) return;
    this.bytes -= this.#sizes.get(resource)!;
    this.#sizes.delete(resource);
    this.#retired.push(resource);
  }

  get hasRetired(): boolean {
    return this.#retired.length > 0;
  }

  sweep(): void {
    if (this.#retired.length === 0) return;
    for (const resource of this.#retired) resource.destroy();
    this.#retired = [];
  }

  destroy(): void {
    for (const resource of this.#sizes.keys()) this.free(resource);
    this.sweep();
  }

  #allocate<T extends Resource>(
    bytes: number,
    create: () => T,
    onFailure: (error: GPUError, bytes: number) => void,
  ): T {
    const { device } = this;
    // A request beyond what the device can ever give is a validation error; the remedy is the same.
    device.pushErrorScope('validation');
    device.pushErrorScope('out-of-memory');
    const resource = create();
    this.checked = Promise.all([device.popErrorScope(), device.popErrorScope()]).then(
      ([exhausted, invalid]) => {
        const error = exhausted ?? invalid;
        if (!error) return;
        this.onFault();
        onFailure(error, bytes);
      },
      // The scopes reject if the device has gone, which is reported as its loss.
      () => undefined,
    );
    this.#sizes.set(resource, bytes);
    this.bytes += bytes;
    return resource;
  }
}

type NumberData =
  | Uint16Array<ArrayBuffer>
  | Uint32Array<ArrayBuffer>
  | Float32Array<ArrayBuffer>
  | Float64Array<ArrayBuffer>;
