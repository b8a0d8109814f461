import { LINEAR } from '../anim/easing.js';
import { Glide } from './glide.js';
import { LIVE, Places, type RowWatcher } from './places.js';

/** A glide to 1 when a row comes or returns, and to 0 when it is deleted. */
export class Presence extends Glide implements RowWatcher {
  constructor(places: Places, dt: number) {
    super(places, { dt, delay: 0, curve: LINEAR });
    for (let place = 0; place < places.reach; place++) {
      const to = Number(places.stateOf(place) === LIVE);
      this.start(place, 1 - to, to, places.changedAt[place]);
    }
    places.watchers.add(this);
  }

  taken(places: Int32Array): void {
    for (const place of places) this.start(place, 0, 1);
  }

  returned(places: Int32Array): void {
    this.retarget(places, 1);
  }

  deleted(places: Int32Array): void {
    this.retarget(places, 0);
  }
}
