import code from '../../../../shaders/render/webgpu/compute/patch.wgsl?raw';
import { withRoom } from '../../../base/grow.js';
import { colourByte } from '../../../scene/store/record.js';
import { BindGroupCache } from '../device/bindings.js';
import { Commands } from '../device/commands.js';
import { READ, type Shader, WRITE } from '../device/fixed-kernels.js';
import type { Gpu } from '../device/gpu.js';
import { STORAGE } from '../device/memory.js';

export const PATCH: Shader = { name: 'patch', code, bindings: [READ, WRITE] };

/** As in patch.wgsl. */
const WHOLE_WORD = 4;
const HEADER = 1;
const COUNT_BITS = 6;
export const LONGEST_RUN = 32;

/** A list that is longer than this is not kept through a frame that has no use for it. */
const SMALL = 65_536;

/** As much as one binding and one dispatch can take. */
class List {
  runs = new Uint32Array(64);
  runWords = HEADER;
  values = new Uint32Array(64);
  floats = new Float32Array(this.values.buffer);
  valueCount = 0;
  buffer: GPUBuffer | undefined = undefined;
  readonly bindings = new BindGroupCache();
}

/** Scattered writes to one buffer. They go up as a list of runs, and a kernel puts them in place. */
export class Patches {
  /** The values added since the last `record`. */
  count = 0;
  readonly #lists: List[] = [];
  readonly #mostValues: number;
  #used = 0;
  #list: List | undefined = undefined;
  /** The place that would continue the last run. */
  #next = -1;

  constructor(readonly gpu: Gpu) {
    this.#mostValues = Math.min(gpu.maxThreads, Math.floor((gpu.memory.maxBinding / 4 - HEADER) / 3), 2 ** 24);
  }

  /** Writes a word, or one byte of it. */
  add(word: number, bits: number, byte = WHOLE_WORD): void {
    const { values, valueCount } = this.#extend(word, 1, byte);
    values[valueCount - 1] = bits;
  }

  /** Writes up to `LONGEST_RUN` finite numbers as 32-bit floats. */
  addFloats(word: number, numbers: Float64Array, first: number, count: number): void {
    const { floats, valueCount } = this.#extend(word, count, WHOLE_WORD);
    for (let at = 0; at < count; at++) floats[valueCount - count + at] = numbers[first + at];
  }

  /** Writes up to `LONGEST_RUN` numbers as one byte of a colour each. */
  addChannels(word: number, byte: number, numbers: Float64Array, first: number, count: number): void {
    const { values, valueCount } = this.#extend(word, count, byte);
    for (let at = 0; at < count; at++) values[valueCount - count + at] = colourByte(numbers[first + at]);
  }

  addWords(word: number, words: Uint32Array, first: number, count: number): void {
    for (let done = 0; done < count; done += LONGEST_RUN) {
      const size = Math.min(LONGEST_RUN, count - done);
      const { values, valueCount } = this.#extend(word + done, size, WHOLE_WORD);
      for (let at = 0; at < size; at++) values[valueCount - size + at] = words[first + done + at];
    }
  }

  record(commands: Commands, target: GPUBuffer): void {
    if (this.count === 0) return this.rest();
    const { gpu } = this;
    for (let at = 0; at < this.#used; at++) {
      const list = this.#lists[at];
      const { runs, runWords, values, valueCount } = list;
      runs[0] = (runWords - HEADER) / 2;

      list.buffer = gpu.memory.ensure(list.buffer, 'patch.list', 4 * (runWords + valueCount), STORAGE);
      gpu.memory.write(list.buffer, 0, runs, 0, runWords);
      gpu.memory.write(list.buffer, 4 * runWords, values, 0, valueCount);
      commands.run(PATCH, 'main', gpu.bind(list.bindings, PATCH, list.buffer, target), runs[0]);
    }
    this.#keep(this.#used);
  }

  /** Applies them at once, ahead of whatever is being recorded. */
  submit(target: GPUBuffer, before?: (commands: Commands) => void): void {
    const commands = new Commands(this.gpu);
    before?.(commands);
    this.record(commands, target);
    commands.submit();
  }

  /** Call it in a frame without patches. */
  rest(): void {
    if (this.#lists.length > 0 && this.#lists[0].values.length > SMALL) this.#keep(0);
  }

  destroy(): void {
    this.#keep(0);
  }

  /** Makes room for values at the end of a list. */
  #extend(word: number, count: number, byte: number): List {
    const list = this.#list && this.#list.valueCount + count <= this.#mostValues ? this.#list : this.#nextList();
    const place = word * 8 + byte;
    if (place === this.#next && (list.runs[list.runWords - 1] & (2 ** COUNT_BITS - 1)) + count <= LONGEST_RUN) {
      list.runs[list.runWords - 1] += count;
    } else {
      if (list.runWords + 2 > list.runs.length) list.runs = withRoom(list.runs, list.runWords + 2);
      list.runs[list.runWords++] = place;
      list.runs[list.runWords++] = (list.valueCount << COUNT_BITS) | count;
    }
    this.#next = place + 8 * count;
    this.count += count;
    list.valueCount += count;
    if (list.valueCount > list.values.length) {
      list.values = withRoom(list.values, list.valueCount);
      list.floats = new Float32Array(list.values.buffer);
    }
    return list;
  }

  #nextList(): List {
    const list = (this.#list = this.#lists[this.#used++] ??= new List());
    list.runWords = HEADER;
    list.valueCount = 0;
    this.#next = -1;
    return list;
  }

  #keep(count: number): void {
    if (this.#lists.length > count) for (const { buffer } of this.#lists.splice(count)) this.gpu.memory.free(buffer);
    this.#used = this.count = 0;
    this.#list = undefined;
  }
}
