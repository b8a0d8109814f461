import type { BatchPlan } from '../../data/batch.js';
import type { SceneData } from '../../data/scene-data.js';
import type { Binding } from '../../tape/binding.js';
import type { BatchProperty } from './batch-property.js';

/** A batch's tape has those that it follows written into it, but not their overrides. Each of those takes a channel here too. */
export class UpstreamOverrides {
  #channels: [index: number, property: number][] = [];
  #plan: BatchPlan | undefined;
  #versions = -1;

  constructor(
    readonly data: SceneData,
    readonly properties: readonly BatchProperty[],
  ) {}

  /** Returns false if there is nothing to keep up with. */
  refresh(slot: number, plan: BatchPlan): boolean {
    if (plan.upstream.length === 0 && this.#channels.length === 0) return false;
    let versions = 0;
    for (const [followed] of plan.upstream) versions += followed.overrideVersion;
    for (const property of this.properties) versions += property.overrideVersion;
    if (this.#plan === plan && this.#versions === versions) return true;
    this.clear(slot);
    [this.#plan, this.#versions] = [plan, versions];
    this.properties.forEach((property, at) => {
      for (const index of property.overriddenUpstream()) {
        if (property.overrides().has(index)) continue;
        this.data.override(slot + index, at, property.projected(index) as Binding);
        this.#channels.push([index, at]);
      }
    });
    return true;
  }

  /** Leaves those that the batch's own overrides have replaced since. */
  clear(slot: number): void {
    for (const [index, property] of this.#channels)
      if (!this.properties[property].overrides().has(index)) this.data.stopOverriding(slot + index, property);
    this.#channels = [];
    this.#plan = undefined;
  }
}
