// The feed in an IconLayer with binary attributes. Its transitions go by index, so each vehicle is given a place to keep.

import { IconLayer } from '@deck.gl/layers';
import { openDeck } from '../deck.js';
import { type Contender, makeDot } from '../workload.js';
import { bySecond, INTERVAL, makeFeed, type Message, VEHICLE_SIZE } from './workload.js';

export async function feed(count: number): Promise<Contender> {
  const { contender, show } = await openDeck();
  const iconAtlas = makeDot() as unknown as string;
  const iconMapping = { car: { x: 0, y: 0, width: VEHICLE_SIZE[0], height: VEHICLE_SIZE[1] } };
  const [positions, angles] = [new Float32Array(3 * count), new Float32Array(count)];
  const places = new Map<number, number>();
  const free = Array.from({ length: count }, (_, at) => count - 1 - at);
  const receive = ({ ids, x, y, gone }: Message, time: number): void => {
    for (const id of gone) {
      free.push(places.get(id)!);
      places.delete(id);
    }
    ids.forEach((id, row) => {
      const at = places.get(id) ?? places.set(id, free.pop()!).get(id)!;
      angles[at] = (-Math.atan2(y[row] - positions[3 * at + 1], x[row] - positions[3 * at]) * 180) / Math.PI;
      [positions[3 * at], positions[3 * at + 1]] = [x[row], y[row]];
    });
    const attributes = {
      getPosition: { value: positions.slice(), size: 3 },
      getAngle: { value: angles.slice(), size: 1 },
    };
    const look = { iconAtlas, iconMapping, getSize: VEHICLE_SIZE[1] };
    show(
      time,
      new IconLayer({
        id: 'fleet',
        data: { length: count, attributes },
        ...look,
        getIcon: () => 'car',
        transitions: { getPosition: INTERVAL },
      }),
    );
  };
  return bySecond(contender, makeFeed(count), receive);
}
