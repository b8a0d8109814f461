// Which slots have which parent, laid out for parents.wgsl. Links are grouped by level, and levels run in turn.
import { TrackedArray } from '../../base/tracked-array.js';

/** A group starts with its number of links, and the logarithm of the threads that share one. */
export const LINKS_HEADER = 2;
export const LINK_WORDS = 3;
/** In a link's count: each child has the slot after the last one's parent. */
export const PAIRED = 2 ** 16;
/** The most children in one link. */
const LONGEST = 512;

export interface Link {
  readonly group: LinkGroup;
  position: number;
}

export class LinkGroup {
  readonly words = new TrackedArray(Uint32Array);
  readonly links: Link[] = [];
  /** The lowest and highest slots that its children and its parents have ever had. */
  readonly children = [Infinity, -1];
  readonly parents = [Infinity, -1];

  constructor(
    readonly level: number,
    readonly lanes: number,
  ) {}

  add(child: number, parent: number, count: number, paired: boolean): Link {
    const link = { group: this, position: this.links.length };
    this.words.write(LINKS_HEADER + LINK_WORDS * link.position, [child, parent, count + (paired ? PAIRED : 0)]);
    this.words.write(0, [this.links.push(link), Math.log2(this.lanes)]);
    widen(this.children, child, count);
    widen(this.parents, parent, paired ? count : 1);
    return link;
  }

  /** The last link moves into the gap. */
  remove({ position }: Link): void {
    const last = this.links.pop()!;
    this.words.write(0, [this.links.length]);
    if (last.position === position) return;
    const from = LINKS_HEADER + LINK_WORDS * last.position;
    this.words.write(LINKS_HEADER + LINK_WORDS * position, this.words.data.subarray(from, from + LINK_WORDS));
    (this.links[position] = last).position = position;
  }
}

/** The first slot of a link's children, and the one to stop at. */
export function childrenOf({ group, position }: Link): [first: number, end: number] {
  const at = LINKS_HEADER + LINK_WORDS * position;
  return [group.words.data[at], group.words.data[at] + (group.words.data[at + 2] % PAIRED)];
}

function widen(range: number[], first: number, count: number): void {
  range[0] = Math.min(range[0], first);
  range[1] = Math.max(range[1], first + count - 1);
}

export class Links {
  /** Two for each level: links of one child, and of several. */
  readonly groups: (LinkGroup | undefined)[] = [];
  /** The number of children. */
  count = 0;
  /** Rises with each change. */
  version = 0;

  /** Adds to `into` the links for `count` consecutive children. */
  add(into: Link[], level: number, child: number, count: number, parent: number, paired: boolean): void {
    for (let done = 0; done < count; done += LONGEST) {
      const group = (this.groups[2 * level + Number(count > 1)] ??= new LinkGroup(level, count > 1 ? 64 : 1));
      into.push(group.add(child + done, paired ? parent + done : parent, Math.min(LONGEST, count - done), paired));
      this.count += Math.min(LONGEST, count - done);
      this.version++;
    }
  }

  remove(links: Link[]): void {
    for (const link of links) {
      const { group } = link;
      this.count -= group.words.data[LINKS_HEADER + LINK_WORDS * link.position + 2] % PAIRED;
      group.remove(link);
      if (group.links.length === 0) this.groups[2 * group.level + Number(group.lanes > 1)] = undefined;
    }

    this.version += links.length;
    links.length = 0;
  }
}
