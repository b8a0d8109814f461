import { beforeEach, describe, expect, test } from 'vitest';
import * as L from 'leveret';

const { lerp, easeOut, wrap, elapsed, setTime, Scene } = L;

beforeEach(() => setTime(0));

function at(anim: L.Anim, ...times: number[]) {
  return times.map((time) => (setTime(time), Math.round(anim.get() * 1e6) / 1e6 + 0));
}

describe('incomplete anims', () => {
  test('one anim assigned twice starts twice, at any depth', () => {
    const scene = new Scene();
    const anim = lerp(0, 100, { dt: 100 }).add(elapsed());
    const first = scene.sprite({ x: anim });
    setTime(30);
    const second = scene.sprite({ x: anim });
    setTime(50);
    expect([first.x, second.x, anim.get()]).toEqual([100, 40, 40]);
  });

  test('one that was never assigned counts from its creation', () => {
    setTime(1000);
    expect(at(elapsed(), 1250)).toEqual([250]);
  });

  test("a missing start is the property's value, through wrap and chain and for tuples", () => {
    const sprite = new Scene().sprite({ xy: [10, 20], rot: 50 });
    sprite.xy = lerp({ end: [20, 40], dt: 100 });
    sprite.rot = wrap([0, 60], L.chain(lerp({ end: 90, dt: 100 })));
    setTime(50);
    expect([...sprite.xy, sprite.rot]).toEqual([15, 30, 10]);
  });

  test('a missing start may come from an earlier key of the same props', () => {
    const sprite = new Scene().sprite({ xy: [10, 20], x: lerp({ end: 30, dt: 100 }) });
    setTime(50);
    expect(sprite.xy).toEqual([20, 20]);
  });

  test('retargeting 100,000 times in mid-flight never jumps, and memory stays level', () => {
    const sprite = new Scene().sprite();
    const retarget = () => {
      let jump = 0;
      for (let nth = 0; nth < 100_000; nth++) {
        L.addTime(7);
        const before = sprite.x;
        sprite.x = easeOut({ end: nth % 500, dt: 100 });
        jump = Math.max(jump, Math.abs(sprite.x - before));
      }
      gc!();
      return { jump, heap: process.memoryUsage().heapUsed };
    };
    const [first, second] = [retarget(), retarget()];
    expect([first.jump, second.jump]).toEqual([0, 0]);
    // One object kept for each would be 2.4 MB or more. The JIT's own work moves the heap by a tenth of that.
    expect(second.heap - first.heap).toBeLessThan(1_500_000);
  });
});
