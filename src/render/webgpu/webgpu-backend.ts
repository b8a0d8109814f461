// The renderer's calls, on WebGPU. Each takes the connection's present painter, and those that wait start again if it is replaced.
import { fail } from '../../base/error.js';
import { inPass } from '../../compiler/cpu/pass.js';
import { live } from '../../property/properties.js';
import type { CheckedRegion } from '../../scene/query/region.js';
import type { Subject } from '../../scene/query/target.js';
import type { Scene } from '../../scene/scene.js';
import { noteView } from '../../scene/state/far.js';
import type { Columns, SpriteState } from '../../scene/state/sprite-state.js';
import type { PixelData } from '../../texture/pixels.js';
import { type Backend, type Hit, NO_HIT } from '../shared/backend.js';
import type { Probe } from '../shared/probe.js';
import type { Stats } from '../shared/stats.js';
import { aimedAt, scenesOf, type Viewer } from '../shared/viewer.js';
import type { Connection } from './connection.js';
import type { Commands } from './device/commands.js';
import type { GpuFrame, Painter } from './draw/painter.js';
import { readPick } from './draw/pick.js';
import { type Collect, readPixels, readRecords } from './draw/readback.js';
import { type Target, TargetPasses } from './draw/target.js';
import { readWithin } from './draw/within.js';
import { OwnTarget } from './own-target.js';

const ownFrame = (commands: Commands, target: Target, isAside = false): GpuFrame => ({
  commands,
  passes: new TargetPasses(target, () => commands.encoder),
  isShared: false,
  isAside,
});

export class WebGpuBackend implements Backend {
  readonly name = 'webgpu';

  constructor(readonly connection: Connection) {}

  get stats(): Stats {
    return this.connection.painter.stats;
  }

  watchingFunctions(work: () => void): void {
    this.connection.painter.faults.watch(work);
  }

  draw(viewers: readonly Viewer[]): void {
    const { surface, settings, presenter } = this.connection;
    this.#submit((painter, commands) => {
      const viewport = surface.measure();
      if (surface.hidden) return;
      const view = presenter.currentTexture(painter.gpu.memory).createView();
      painter.paint(
        viewers,
        viewport,
        ownFrame(commands, { view, format: presenter.format, background: settings.background }),
      );
      this.connection.prove(1);
    });
  }

  drawn(): Promise<unknown> | undefined {
    const { painter, device } = this.connection;
    return painter.spent ? undefined : device.queue.onSubmittedWorkDone();
  }

  /** The compute pass is submitted at once, so that the buffers stay right even if the caller drops their encoder. */
  encode(viewers: readonly Viewer[], encoder: GPUCommandEncoder, target: OwnTarget, clears: boolean): void {
    const { surface, settings } = this.connection;
    const { view, format } = target;
    const background = clears ? settings.background : undefined;
    const passes = new TargetPasses({ view, format, background }, () => encoder);
    const viewport = target.viewportAt(surface.pixelRatio ?? 1);
    this.#submit(
      (painter, commands) => painter.paint(viewers, viewport, { commands, passes, isShared: true, isAside: false }),
      true,
    );
    this.connection.prove(1);
  }

  compute(scene: Scene): void {
    this.#submit((painter, commands) => painter.evaluate(scene, commands));
  }

  async ready(viewers: readonly Viewer[]): Promise<void> {
    const { surface, settings, presenter } = this.connection;
    await this.#whenCompiled(scenesOf(viewers), (painter) => {
      painter.prepare(viewers, surface.measure(), { format: presenter.format, background: settings.background });
      // The GPU's process works in order, so by then it has made the pipelines.
      return Promise.all([painter.gpu.device.queue.onSubmittedWorkDone(), ...painter.gpu.kernels.compiling]);
    });
  }

  read(scene: Scene, state: SpriteState): Promise<Columns> {
    return this.#whenCompiled([scene], (painter) => {
      live(state);
      const count = state.reach ?? 1;
      const { compute } = painter.viewOf(scene);
      if (state.slot + count > compute.ceiling)
        fail(`This ${state.schema.kind} did not fit in GPU memory, so there is nothing to read. Use evaluate().`);
      const commands = painter.commands();
      compute.numbers.needZ();
      painter.evaluate(scene, commands).parents.restore(commands);
      const records = readRecords(commands.encoder, compute.store, state.slot, count);
      painter.submit(commands);
      return records();
    });
  }

  async snapshot(viewers: readonly Viewer[], pixelRatio: number | undefined): Promise<PixelData> {
    const { connection } = this;
    const { surface, settings, presenter } = connection;
    const picture = await this.#whenCaughtUp(scenesOf(viewers), (painter) => {
      const { gpu } = painter;
      const viewport = surface.measureAt(pixelRatio);
      const texture = presenter.newTarget(gpu.memory, ...viewport.pixels);
      const commands = painter.commands();
      const target = { view: texture.createView(), format: presenter.format, background: settings.background };
      painter.paint(viewers, viewport, ownFrame(commands, target, viewport !== surface.viewport));
      const pixels = readPixels(commands.encoder, gpu, texture);
      gpu.memory.free(texture);
      painter.submit(commands);
      connection.prove(1);
      return pixels();
    });
    connection.prove();
    return picture;
  }

  pick(viewer: Viewer, probe: Probe): Promise<Hit> {
    return this.#search(viewer.scene, (painter, commands) => {
      const seen = painter.look(viewer, commands, this.connection.surface.measure());
      if (!seen) return () => Promise.resolve(NO_HIT);
      const [found, spriteIn] = [readPick(commands, seen[1], aimedAt(seen[0], probe)), viewer.scene.spriteFinder()];
      return () => found().then(({ slot, distance }): Hit => ({ distance, sprite: () => spriteIn(slot) }));
    });
  }

  within(scene: Scene, subject: Subject, region: CheckedRegion): Promise<Uint32Array> {
    noteView(scene.data, region.centre, region.pixelsPerUnit);
    scene.camera.viewport = this.connection.surface.measure().size;
    return this.#search(scene, (painter, commands) =>
      readWithin(commands, painter.evaluate(scene, commands, true), subject, region),
    );
  }

  release(scene: Scene): void {
    const { painter } = this.connection;
    painter.release(scene);
    painter.gpu.memory.sweep();
  }

  destroy(): void {
    this.connection.destroy();
  }

  #submit(record: (painter: Painter, commands: Commands) => void, shared = false): void {
    const { painter } = this.connection;
    if (painter.spent) return;
    this.connection.listening(() => {
      const commands = painter.commands();
      record(painter, commands);
      painter.submit(commands, shared);
    });
  }

  #search<T>(scene: Scene, record: (painter: Painter, commands: Commands) => Collect<T>): Promise<T> {
    return this.#whenCaughtUp([scene], (painter) => {
      const commands = painter.commands();
      const collect = record(painter, commands);
      painter.submit(commands);
      return collect();
    });
  }

  /** Does a frame's work for the scenes' simulations. If that was not all, it gives a promise of the GPU's having done it. */
  #catchUp(painter: Painter, scenes: readonly Scene[]): Promise<unknown> | undefined {
    painter.makeRoom(scenes.length);
    const behind = scenes.filter((scene) => {
      inPass(() => scene.data.settle());
      if (scene.data.processes.size === 0) return false;
      const commands = painter.commands();
      const { isBehind } = painter.evaluate(scene, commands).compute.processes;
      painter.submit(commands);
      return isBehind;
    });
    return behind.length > 0 ? painter.gpu.device.queue.onSubmittedWorkDone() : undefined;
  }

  #whenCaughtUp<T>(scenes: readonly Scene[], then: (painter: Painter) => Promise<T>): Promise<T> {
    return this.connection.persist(async (painter) => {
      while (!painter.spent) {
        const behind = this.#catchUp(painter, scenes);
        if (!behind) return this.connection.listening(() => then(painter));
        await behind;
      }
      fail('The GPU device went away while a simulation was catching up.');
    });
  }

  /** Calls `then` in the same turn as the last check, so that nothing new can be assigned in between. */
  #whenCompiled<T>(scenes: readonly Scene[], then: (painter: Painter) => Promise<T>): Promise<T> {
    return this.connection.persist(async (painter) => {
      const { compiling } = painter.gpu.kernels;
      while (!painter.spent) {
        const behind = this.#catchUp(painter, scenes);
        for (const scene of scenes) inPass(() => painter.viewOf(scene).compute.plan());
        painter.gpu.kernels.compileTheRest();
        if (compiling.size === 0 && !behind) return this.connection.listening(() => then(painter));
        await Promise.all([...compiling, behind]);
      }
      fail('The GPU device went away while kernels were compiling.');
    });
  }
}
