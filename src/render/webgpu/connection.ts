// A renderer's hold on a device: it replaces the painter when the device is lost or memory runs out.
import { fail, LeveretError, messageOf } from '../../base/error.js';
import type { Texture } from '../../texture/texture.js';
import { DESTROYED, type Settings } from '../shared/backend.js';
import type { Surface } from '../shared/surface.js';
import { Ceilings } from './device/ceilings.js';
import { requestDevice } from './device/request-device.js';
import { Painter } from './draw/painter.js';
import { Presenter } from './presenter.js';

/** The waits between tries at a new device double up to this. A GPU can take a while to come back after sleep. */
const LONGEST_RETRY = 5000;
/** A read may fail a moment before the device's loss is announced. */
const LOSS_GRACE = 250;
const MOST_ATTEMPTS = 8;
/** A device has shown that it can draw after this many frames, or one snapshot. */
const PROOF = 60;
const MOST_STRIKES = 6;
const GAVE_UP = `The GPU device was lost ${MOST_STRIKES} times in a row, each within its first frames, so Leveret has stopped. The scene may be too much for this GPU: draw fewer sprites, with a new renderer or after setDevice.`;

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
  readonly presenter: Presenter;
  device!: GPUDevice;
  painter!: Painter;
  destroyed = false;
  #ownsDevice = false;
  /** A pass with too many sprites may have been the cause, so after any loss passes are split. */
  #hasLostDevice = false;
  /** The devices in a row that were lost before they had shown that they can draw. */
  #strikes = 0;
  /** The frames drawn on this device. */
  #frames = 0;
  /** True while errors can only follow from an earlier fault: until the calls that were made before it have been worked off. */
  #muffled = false;
  /** The painter whose first error has been reported. Its objects are invalid from then on, and each frame repeats that. */
  #reported: Painter | undefined;
  #unwatch: (() => void) | undefined;
  /** Settles when the first try at a new device is over. */
  #recovery: Promise<void> | undefined;
  readonly #ceilings = new Ceilings();
  readonly #refusedTextures = new WeakSet<Texture>();
  readonly #refusedKernels = new Set<string>();

  constructor(
    readonly surface: Surface,
    readonly settings: Settings,
  ) {
    this.presenter = new Presenter(surface.canvas, settings.background[3] === 1);
  }

  /** Counts frames that the device has survived. */
  prove(frames = PROOF): void {
    if ((this.#frames += frames) >= PROOF) this.#strikes = 0;
  }

  /** The painter, unless the device is lost. */
  get live(): Painter | undefined {
    if (this.destroyed) fail(DESTROYED);
    return this.painter.spent ? undefined : this.painter;
  }

  adopt(device: GPUDevice, owned: boolean): void {
    const keepsOwn = this.#ownsDevice && device === this.device;
    this.#letGo(!keepsOwn);
    this.device = device;
    this.#ownsDevice = owned || keepsOwn;
    this.#unwatch = watchLoss(device, (message) => this.#lost(message));
    if (this.#ownsDevice) device.addEventListener('uncapturederror', this.#onUncaptured);
    this.presenter.release();
    this.surface.limit(device.limits.maxTextureDimension2D);
    this.#frames = 0;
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
        (error) => error && this.#report(error, painter),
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
          this.#ownsDevice && this.#strikes >= MOST_STRIKES
            ? GAVE_UP
            : `The GPU device is lost. ${this.#ownsDevice ? 'Try again once it is back.' : 'Give the renderer another with setDevice.'}`,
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
    this.destroyed = true;
    this.presenter.release();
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
    const { useKernels, splat, onError } = this.settings;
    const onSpent = (): void => {
      this.#muffle();
      this.painter.destroy();
      this.#rebuild();
    };
    this.painter = new Painter(this.device, {
      useKernels,
      splat,
      splitsPasses: this.#hasLostDevice || this.device.adapterInfo?.vendor === 'arm',
      onError,
      onSpent,
      onFault: () => this.#muffle(),
      ceilings: this.#ceilings,
      refusedTextures: this.#refusedTextures,
      refusedKernels: this.#refusedKernels,
    });
  }

  /** After the first, errors are left to the browser's console. */
  readonly #onUncaptured = (event: Event): void => {
    if (this.#reported !== this.painter) event.preventDefault();
    const { painter, device } = this;
    if (this.#muffled) return;
    // A canvas may give a dead texture a moment before the device's loss is announced.
    const settled = device.queue.onSubmittedWorkDone().then(() => pause(LOSS_GRACE));
    void Promise.race([device.lost, settled.catch(() => undefined)]).then(() =>
      this.#report((event as GPUUncapturedErrorEvent).error, painter),
    );
  };

  #muffle(): void {
    this.#muffled = true;
    const unmuffle = (): boolean => (this.#muffled = false);
    this.device.queue
      .onSubmittedWorkDone()
      .then(() => pause(0))
      .then(unmuffle, unmuffle);
  }

  /** Browsers word their errors differently, so one that follows from a failed allocation or kernel is known by its timing. */
  async #report(error: GPUError, painter: Painter): Promise<void> {
    if (this.#muffled) return;
    await Promise.all([painter.gpu.memory.checked, ...painter.gpu.kernels.compiling]);
    if (this.#muffled || painter.spent || this.#reported === painter) return;
    this.#reported = painter;
    this.settings.onError(new LeveretError(`WebGPU reported an error: ${error.message}`, { cause: error }));
  }

  #lost(message: string): void {
    const { painter } = this;
    painter.destroy();
    this.#hasLostDevice = true;
    const strikes = this.#ownsDevice && this.#frames > 0 ? ++this.#strikes : 0;
    if (strikes >= MOST_STRIKES) return this.settings.onError(new LeveretError(GAVE_UP));
    // A driver that has just been reset needs time, and a frame that kills it must not do so as fast as it can.
    if (this.#ownsDevice)
      this.#recovery = pause(strikes > 1 ? 25 * 2 ** strikes : 0).then(() => this.#recover(painter, 0));
    const remedy = this.#ownsDevice ? 'Leveret is getting a new one' : 'Give the renderer another with setDevice';
    this.settings.onError(new LeveretError(`The GPU device was lost (${message}). ${remedy}.`));
  }

  async #recover(lost: Painter, waited: number): Promise<void> {
    const stillWanted = (): boolean => !this.destroyed && this.painter === lost;
    if (!stillWanted()) return;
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
