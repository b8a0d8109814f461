// In a scene with parents, a copy of the records in which children have their values in the world. Twin of parents.wgsl.
import { composeColumns } from '../../compiler/math/transform.js';
import { LINK_WORDS, LINKS_HEADER, PAIRED } from '../../scene/store/links.js';
import { Word } from '../../scene/store/record.js';
import { SceneData } from '../../scene/store/scene-data.js';
import { FINE_ALPHA, type RecordColumns } from './records.js';

const saturate = (value: number): number => Math.min(Math.max(value, 0), 1);

/** `spare` is what it gave the last time, to be filled again. */
export function resolveParents(
  own: RecordColumns,
  { hierarchy: { links }, materials }: SceneData,
  spare: RecordColumns,
): RecordColumns {
  if (links.count === 0) return own;
  const world = own.map((column, word) => {
    const copy =
      spare[word] !== column && spare[word]?.length === column.length && spare[word].byteLength === column.byteLength
        ? spare[word]
        : column.slice();
    new Uint32Array(copy.buffer).set(new Uint32Array(column.buffer));
    return copy;
  });
  const [x, y, rot, scaleX, scaleY, z, material] = [
    Word.x,
    Word.y,
    Word.rot,
    Word.scaleX,
    Word.scaleY,
    Word.z,
    Word.material,
  ].map((word) => world[word]);
  const named = { x, y, rot, scaleX, scaleY, material };
  const colours = new Uint8Array(world[Word.colour].buffer);
  const alphas = world.at(FINE_ALPHA);
  for (const group of links.groups) {
    if (!group) continue;
    const { data } = group.words;
    for (let at = LINKS_HEADER; at < LINKS_HEADER + LINK_WORDS * group.links.length; at += LINK_WORDS) {
      const count = data[at + 2] % PAIRED;
      const step = data[at + 2] >= PAIRED ? 1 : 0;
      composeColumns(named, data[at], count, named, data[at + 1], step, materials.isLine);
      for (let child = data[at], parent = data[at + 1]; child < data[at] + count; child++, parent += step) {
        z[child] += z[parent];
        if (alphas) alphas[child] = saturate(alphas[child]) * saturate(alphas[parent]);
        colours[4 * child + 3] = (colours[4 * child + 3] * colours[4 * parent + 3] + 127) / 255;
      }
    }
  }
  return world;
}
