import type { Scene } from '../../scene/scene.js';
import { IDLE_FRAMES } from './images.js';

const MOST_SCENES = 16;

/** What a back end holds for each scene, until that has long gone undrawn. */
export class SceneCache<View extends { destroy(): void }, Key = Scene> {
  readonly #entries = new Map<Key, { view: View; lastUsed: number }>();
  #frame = 0;
  #most = MOST_SCENES;

  /** For a frame that uses this many, none of which may push another out. */
  makeRoom(count: number): void {
    this.#most = Math.max(this.#most, count);
  }

  peek(scene: Key): View | undefined {
    return this.#entries.get(scene)?.view;
  }

  use(scene: Key, make: () => View): View {
    const entries = this.#entries;
    const entry = entries.get(scene) ?? entries.set(scene, { view: make(), lastUsed: 0 }).get(scene)!;
    entry.lastUsed = ++this.#frame;
    if (entries.size > 1)
      [...entries]
        .sort(([, a], [, b]) => b.lastUsed - a.lastUsed)
        .forEach(([other, { lastUsed }], rank) => {
          if (rank >= this.#most || this.#frame - lastUsed > (IDLE_FRAMES * this.#most) / MOST_SCENES)
            this.release(other);
        });
    return entry.view;
  }

  release(scene: Key): void {
    this.peek(scene)?.destroy();
    this.#entries.delete(scene);
  }

  releaseAll(): void {
    for (const scene of this.#entries.keys()) this.release(scene);
  }

  /** For when their memory has gone already. */
  forget(): void {
    this.#entries.clear();
  }
}
