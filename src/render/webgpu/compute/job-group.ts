// The chunks of batches that share a kernel, a page and an arena: one group of their numbers, and one dispatch for all.
import { withRoom } from '../../../base/grow.js';
import type { Input } from '../../../compiler/tape/binding.js';
import type { Tape } from '../../../compiler/tape/builder.js';
import { BindGroupCache } from '../device/bindings.js';
import type { Commands } from '../device/commands.js';
import type { Kernel } from '../device/kernels.js';
import { STORAGE } from '../device/memory.js';
import { WORKGROUP } from '../device/wgsl.js';
import type { Arena } from './arena.js';
import { isAddress, type Leaf } from './expressions.js';
import { type BatchKernel, SPRITES_A_THREAD } from './kernel-source.js';
import { type OperandRows, ROWS_AT_ONCE } from './leaf-writer.js';
import type { Page, Store } from './store.js';

/** The buffer is vectors of four words: a header, then the jobs, then the tiles that they are cut into. */
const VECTOR = 4;

/** One chunk's row in a group. */
export interface Job {
  readonly group: JobGroup;
  /** The most tiles that it can need. */
  readonly tiles: number;
  position: number;
  inputs: readonly Input[];
}

/** A tile has a workgroup's threads, or if the jobs are small, this many, so that each thread still has several sprites. */
const FEW_LANES = 8;
/** Jobs are small if on average they need at most this many such tiles. */
const SMALL = 4;

const tilesFor = (sprites: number, lanes = WORKGROUP): number => Math.ceil(sprites / (lanes * SPRITES_A_THREAD));

export class JobGroup implements OperandRows {
  readonly jobs: Job[] = [];
  params = new Float64Array(0);
  readonly #stride: number;
  #words = new Uint32Array(VECTOR);
  /** By position. The time is the one that its words are for, which stops once the job has come to rest. */
  #times = new Float64Array(0);
  #restsAt = new Float64Array(0);
  #sprites = new Uint32Array(0);
  #forced = new Uint32Array(0);
  /** The sprites that the tiles on the GPU cover, and the changing words as they were sent. */
  #tiled = new Uint32Array(0);
  #sent = new Uint32Array(0);
  #anyForced = false;
  #retile = true;
  #tiles = new Uint32Array(0);
  #threads = 0;
  #mostTiles = 0;
  #runs = false;
  #buffer: GPUBuffer | undefined = undefined;
  readonly #bindings = new BindGroupCache();

  constructor(
    readonly store: Store,
    readonly source: BatchKernel,
    readonly kernel: Kernel,
    readonly page: Page,
    readonly arena: Arena,
    readonly paramCount: number,
  ) {
    this.#stride = VECTOR * Math.ceil(source.words / VECTOR);
  }

  inputsAt(position: number): readonly Input[] {
    return this.jobs[position].inputs;
  }

  serves(source: BatchKernel, kernel: Kernel, { page, arena }: { page: Page; arena: Arena }): boolean {
    return source === this.source && kernel === this.kernel && page === this.page && arena === this.arena;
  }

  /** True if one dispatch and one binding can take a chunk of this size too. */
  hasRoom(sprites: number): boolean {
    const { maxThreads, memory } = this.store.gpu;
    const tiles = this.#mostTiles + tilesFor(sprites);
    return (
      tiles * WORKGROUP <= maxThreads &&
      4 * ((this.jobs.length + 1) * this.#stride + VECTOR * (SMALL * tiles + 1)) <= memory.maxBinding
    );
  }

  add(sprites: number): Job {
    const job = { group: this, tiles: tilesFor(sprites), position: this.jobs.length, inputs: [] };
    const count = this.jobs.push(job);
    this.#mostTiles += job.tiles;
    this.params = withRoom(this.params, count * this.paramCount);
    this.#words = withRoom(this.#words, this.#baseOf(count));
    this.#sent = withRoom(this.#sent, count * this.source.changingWords.length);
    [this.#times, this.#restsAt] = [this.#times, this.#restsAt].map((array) => withRoom(array, count));
    [this.#sprites, this.#forced, this.#tiled] = [this.#sprites, this.#forced, this.#tiled].map((array) =>
      withRoom(array, count),
    );
    this.#retile = true;
    return job;
  }

  /** The last job moves into the gap. */
  remove({ position, tiles }: Job): void {
    const last = this.jobs.pop()!;
    const from = last.position;
    this.#mostTiles -= tiles;
    this.#retile = true;
    if (from === position) return;
    (this.jobs[position] = last).position = position;
    this.params.copyWithin(position * this.paramCount, from * this.paramCount, (from + 1) * this.paramCount);
    this.#words.copyWithin(this.#baseOf(position), this.#baseOf(from), this.#baseOf(from + 1));
    this.wake(last, this.#sprites[from], this.#restsAt[from]);
  }

  /** `header` is what the kernel's own first words hold. `addressOf` is asked for each column and group. */
  describe(job: Job, { params, inputs }: Tape, header: readonly number[], addressOf: (leaf: Leaf) => number): void {
    const base = this.#baseOf(job.position);
    job.inputs = inputs;
    this.params.set(params, job.position * this.paramCount);
    this.#words.set(header, base);
    this.source.fixed.write(this, job.position, 1, this.#words, base, this.#stride);
    for (const leaf of this.source.leaves) if (isAddress(leaf)) this.#words[base + leaf.word] = addressOf(leaf);
  }

  /** Has a job run in this frame, whatever its numbers. */
  wake({ position }: Job, sprites: number, restsAt: number): void {
    this.#sprites[position] = sprites;
    this.#restsAt[position] = restsAt;
    this.#forced[position] = 1;
    this.#anyForced = true;
  }

  /** Uploads the jobs that have to run, and returns true if there are any. */
  prepare(now: number): boolean {
    this.#runs = false;
    if (!this.#anyForced && this.source.changingWords.length === 0) return false;
    if (!this.#advance(now) && !this.source.unannounced) return false;
    const count = this.jobs.length;
    for (let first = 0; first < count; first += ROWS_AT_ONCE)
      this.source.changing.write(
        this,
        first,
        Math.min(ROWS_AT_ONCE, count - first),
        this.#words,
        this.#baseOf(first),
        this.#stride,
        this.#times,
      );
    return (this.#runs = this.#upload());
  }

  record(commands: Commands): void {
    if (!this.#runs) return;
    const { store } = this;
    const bindings = store.bindings(this.#bindings, this.#buffer!, this.page, this.arena.buffer);
    commands.dispatch(this.kernel.pipeline, bindings, this.#threads);
  }

  destroy(): void {
    this.store.gpu.memory.free(this.#buffer);
  }

  #baseOf(position: number): number {
    return VECTOR + position * this.#stride;
  }

  /** Once a job has come to rest, its old time gives the same values. Returns true if any is forced or has a new one. */
  #advance(now: number): boolean {
    const times = this.#times;
    let moved = this.#anyForced;
    for (let at = 0; at < this.jobs.length; at++) {
      if (!this.#forced[at] && (times[at] === now || Math.min(now, times[at]) >= this.#restsAt[at])) continue;
      times[at] = now;
      moved = true;
    }
    return moved;
  }

  #upload(): boolean {
    const { changingWords } = this.source;
    const words = this.#words;
    const sent = this.#sent;
    let first = -1;
    let end = 0;
    for (let at = 0, base = VECTOR, seen = 0; at < this.jobs.length; at++, base += this.#stride) {
      let changed = this.#forced[at];
      for (let nth = 0; nth < changingWords.length; nth++, seen++) {
        changed |= sent[seen] ^ words[base + changingWords[nth]];
        sent[seen] = words[base + changingWords[nth]];
      }
      const sprites = changed === 0 ? 0 : this.#sprites[at];
      if (sprites !== this.#tiled[at]) this.#retile = true;
      this.#tiled[at] = sprites;
      this.#forced[at] = 0;
      if (sprites === 0) continue;
      if (first < 0) first = at;
      end = at + 1;
    }
    this.#anyForced = false;
    if (first < 0) return false;
    if (this.#retile) this.#uploadTiles();
    // Only a job that runs needs its words, so a new buffer needs nothing else.
    this.store.gpu.memory.write(
      this.#buffer!,
      4 * this.#baseOf(first),
      words,
      this.#baseOf(first),
      (end - first) * this.#stride,
    );
    return true;
  }

  /** batch.wgsl has their layout. */
  #uploadTiles(): void {
    const { memory } = this.store.gpu;
    const start = this.#baseOf(this.jobs.length);
    let smallTiles = 0;
    for (let at = 0; at < this.jobs.length; at++) smallTiles += tilesFor(this.#tiled[at], FEW_LANES);
    const lanes = smallTiles <= SMALL * this.jobs.length ? FEW_LANES : WORKGROUP;
    const size = lanes * SPRITES_A_THREAD;
    const room = VECTOR * Math.max(this.#mostTiles, SMALL * this.jobs.length);
    const tiles = (this.#tiles = withRoom(this.#tiles, room));
    let length = 0;
    for (let at = 0; at < this.jobs.length; at++) {
      for (let sprite = 0; sprite < this.#tiled[at]; sprite += size, length += VECTOR) {
        tiles[length] = this.#baseOf(at) / VECTOR;
        tiles[length + 1] = sprite;
        tiles[length + 2] = Math.min(sprite + size, this.#tiled[at]);
      }
    }
    this.#buffer = memory.ensure(this.#buffer, 'batch.jobs', 4 * (start + room), STORAGE);
    this.#words.set([start / VECTOR, Math.log2(lanes), length / VECTOR, this.store.layout.columns]);
    memory.write(this.#buffer, 0, this.#words, 0, VECTOR);
    memory.write(this.#buffer, 4 * start, tiles, 0, length);
    this.#threads = (lanes * length) / VECTOR;
    this.#retile = false;
  }
}
