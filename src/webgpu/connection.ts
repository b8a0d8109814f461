// A renderer's hold on a device: it replaces the painter when the device is lost or memory runs out.
import { fail, LeveretError, messageOf } from '../base/error.js';
import type { Texture } from '../texture/texture.js';
import { Ceilings } from './ceilings.js';
import { requestDevice } from './device.js';
import type { Settings } from '../render/options.js';
import { Painter } from './painter.js';
import type { Surface } from '../draw/surface.js';

/** The waits between tries at a new device double up to this. A GPU can take a while to come back after sleep. */
const LONGEST_RETRY = 5000;
/** A read may fail a moment before the device's loss is announced. */
const LOSS_GRACE = 250;
const MOST_ATTEMPTS = 8;

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A promise keeps its callbacks for good, so each device gets one, and renderers that come and go only join a set. */
const lossWatchers = new WeakMap<GPUDevice, { watchers: Set<(message: string) => void>; message?: string }>();

function watchLoss(device: GPUDevice, watcher: (message: string) => void): () => void {
  const entry = lossWatchers.get(device) ?? announceLoss(device);
  entry.watchers.add(watcher);
  if (entry.message !== undefined) queueMicrotask(() => entry.watchers.has(watcher) && watcher(entry.message!));
  return () => void entry.watchers.delete(watcher);
}

function announceLoss(device: GPUDevice): { watchers: Set<(message: string) => void>; message?: string } {
  const entry: ReturnType<typeof announceLoss> = { watchers: new Set() };
  lossWatchers.set(device, entry);
  void device.lost.then(({ message, reason }) => {
    entry.message = message || reason;
    for (const watcher of entry.watchers) watcher(entry.message);
  });
  return entry;
}

export class Connection {
  readonly format = navigator.gpu.getPreferredCanvasFormat();
  device!: GPUDevice;
  painter!: Painter;
  destroyed = false;
  #ownsDevice = false;
  #lastError = '';
  #unwatch: (() => void) | undefined;
  /** Settles when the first try at a new device is over. */
  #recovery: Promise<void> | undefined;
  readonly #ceilings = new Ceilings();
  readonly #refusedTextures = new WeakSet<Texture>();
  readonly #refusedKernels = new Set<string>();

  constructor(
    readonly surface: Surface,
    readonly settings: Settings,
  ) {}

  checkUsable(): void {
    if (this.destroyed) fail('This renderer has been destroyed. Make a new one with createRenderer.');
  }

  /** The painter, unless the device is lost. */
  get live(): Painter | undefined {
    this.checkUsable();
    return this.painter.spent ? undefined : this.painter;
  }

  adopt(device: GPUDevice, owned: boolean): void {
    const keepsOwn = this.#ownsDevice && device === this.device;
    this.#letGo(!keepsOwn);
    this.device = device;
    this.#ownsDevice = owned || keepsOwn;
    this.#unwatch = watchLoss(device, (message) => this.#lost(message));
    if (this.#ownsDevice) device.addEventListener('uncapturederror', this.#onUncaptured);
    this.surface.configure(device, this.format, this.settings.background[3] === 1);
    this.#rebuild();
  }

  /** Runs `work`, which calls WebGPU. A device of the caller's has their errors too, so only those within are heard. */
  listening<T>(work: () => T): T {
    if (this.#ownsDevice) return work();
    const { device, painter } = this;
    device.pushErrorScope('validation');
    try {
      return work();
    } finally {
      device.popErrorScope().then(
        (error) => error && !painter.spent && this.#report(error),
        // The scope rejects if the device has gone, which is reported as its loss.
        () => undefined,
      );
    }
  }

  /** Runs `work` on a live painter, and again on its successor if it is replaced meanwhile. */
  async persist<T>(work: (painter: Painter) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      if (!this.live) await this.#recovery;
      const painter =
        this.live ??
        fail(
          `The GPU device is lost. ${this.#ownsDevice ? 'Try again once it is back.' : 'Give the renderer another with setDevice.'}`,
        );
      try {
        const result = await this.listening(() => work(painter));
        await painter.gpu.memory.checked;
        if (!painter.spent) return result;
      } catch (error) {
        if (!painter.spent && !(error instanceof LeveretError))
          await Promise.race([painter.gpu.device.lost, pause(LOSS_GRACE)]);
        if (!painter.spent) throw error;
      }
      if (attempt === MOST_ATTEMPTS) fail(`The GPU failed ${attempt} times in a row. See what onError was told.`);
    }
  }

  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.surface.destroy();
    this.#letGo(true);
  }

  #letGo(destroyOwn: boolean): void {
    if (!this.#unwatch) return;
    this.#unwatch();
    this.painter.destroy();
    this.device.removeEventListener('uncapturederror', this.#onUncaptured);
    if (destroyOwn && this.#ownsDevice) this.device.destroy();
  }

  #rebuild(): void {
    const { useKernels, onError } = this.settings;
    const onSpent = (): void => {
      this.painter.destroy();
      this.#rebuild();
    };
    this.painter = new Painter(this.device, {
      useKernels,
      onError,
      onSpent,
      ceilings: this.#ceilings,
      refusedTextures: this.#refusedTextures,
      refusedKernels: this.#refusedKernels,
    });
  }

  readonly #onUncaptured = (event: Event): void => {
    if (!this.#report((event as GPUUncapturedErrorEvent).error)) event.preventDefault();
  };

  /** Returns false for one that only follows from an earlier one, such as a failed allocation, or only repeats the last. */
  #report(error: GPUError): boolean {
    if (error.message === this.#lastError || /due to a previous error|\[Invalid /.test(error.message)) return false;
    this.#lastError = error.message;
    this.settings.onError(new LeveretError(`WebGPU reported an error: ${error.message}`, { cause: error }));
    return true;
  }

  #lost(message: string): void {
    this.painter.destroy();
    if (this.#ownsDevice) this.#recovery = this.#recover(this.painter, 0);
    const remedy = this.#ownsDevice ? 'Leveret is getting a new one' : 'Give the renderer another with setDevice';
    this.settings.onError(new LeveretError(`The GPU device was lost (${message}). ${remedy}.`));
  }

  async #recover(lost: Painter, waited: number): Promise<void> {
    const stillWanted = (): boolean => !this.destroyed && this.painter === lost;
    try {
      const device = await requestDevice();
      if (stillWanted()) this.adopt(device, true);
      else device.destroy();
    } catch (cause) {
      const wait = Math.min(2 * waited + 100, LONGEST_RETRY);
      void pause(wait).then(() => (stillWanted() ? this.#recover(lost, wait) : undefined));
      if (waited === 0 && stillWanted())
        this.settings.onError(
          new LeveretError(`No new GPU device yet; Leveret keeps trying. ${messageOf(cause)}`, { cause }),
        );
    }
  }
}
