// The page's half of check-atlases.ts. It reads the JSON by itself, so that Leveret's parser is checked too.
import { createRenderer, loadAtlas, Scene } from 'leveret';

interface Entry {
  filename?: string;
  frame: { x: number; y: number; w: number; h: number };
  rotated?: boolean;
  spriteSourceSize?: { x: number; y: number; w: number; h: number };
  sourceSize?: { w: number; h: number };
}

interface Sheet {
  image?: string;
  scale?: number | string;
  frames: Entry[] | Record<string, Entry>;
}

export interface FrameReport {
  readonly name: string;
  /** The largest difference in any channel of any pixel. */
  readonly gap: number;
}

const MARGIN = 3;
/** Neither black nor white, so that a wrong alpha shows too. */
const BACKGROUND = '#336699';

function cutOut(
  image: ImageBitmap,
  { frame, rotated, spriteSourceSize = { ...frame, x: 0, y: 0 }, sourceSize = frame }: Entry,
): ImageData {
  const context = new OffscreenCanvas(sourceSize.w + 2 * MARGIN, sourceSize.h + 2 * MARGIN).getContext('2d')!;
  const { width, height } = context.canvas;
  context.fillStyle = BACKGROUND;
  context.fillRect(0, 0, width, height);
  context.translate(
    MARGIN + spriteSourceSize.x + spriteSourceSize.w / 2,
    MARGIN + spriteSourceSize.y + spriteSourceSize.h / 2,
  );
  if (rotated) context.rotate(-Math.PI / 2);
  const [across, down] = rotated ? [frame.h, frame.w] : [frame.w, frame.h];
  context.drawImage(image, frame.x, frame.y, across, down, -across / 2, -down / 2, across, down);
  return context.getImageData(0, 0, width, height);
}

export async function compareAtlas(url: string): Promise<FrameReport[]> {
  const file = (await (await fetch(url)).json()) as Sheet & { textures?: Sheet[]; meta?: Omit<Sheet, 'frames'> };
  const atlases = await Promise.all((['linear', 'nearest'] as const).map((filter) => loadAtlas(url, { filter })));
  const renderer = await createRenderer(new OffscreenCanvas(1, 1), { background: BACKGROUND });
  const reports: FrameReport[] = [];
  for (const sheet of file.textures ?? [file]) {
    const { image = url.replace(/json$/, 'png'), scale = 1, frames } = { ...file.meta, ...sheet };
    const bitmap = await createImageBitmap(await (await fetch(new URL(image, url))).blob());
    for (const [key, entry] of Object.entries(frames)) {
      const name = entry.filename ?? key;
      const expected = cutOut(bitmap, entry);
      renderer.resize(expected.width, expected.height);
      let gap = 0;
      for (const texture of atlases) {
        const scene = new Scene();
        scene.sprite({ texture, frame: texture.index(name), xy: [MARGIN, MARGIN], anchor: 0, scale: Number(scale) });
        const { data } = await renderer.snapshot(scene);
        gap = expected.data.reduce((most, value, at) => Math.max(most, Math.abs(value - data[at])), gap);
      }
      reports.push({ name, gap });
    }
  }
  renderer.destroy();
  return reports;
}
