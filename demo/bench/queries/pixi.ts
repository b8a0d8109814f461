import { Container, Text, TextStyle } from 'pixi.js';
import { pixiStage } from '../pixi.js';
import type { Contender } from '../workload.js';
import { LABEL_STYLE, makeLabels } from './workload.js';

export function labels(count: number): Promise<Contender> {
  const { texts, xs, ys } = makeLabels(count);
  return pixiStage(() => {
    const style = new TextStyle({ fontSize: LABEL_STYLE.size, fontFamily: LABEL_STYLE.family, fill: 'white' });
    const root = new Container({ isRenderGroup: true });
    texts.forEach((text, at) => root.addChild(new Text({ text, style, x: xs[at], y: ys[at], anchor: 0.5 })));
    return { root, move: (time) => void (root.x = -(time % 7)) };
  });
}
