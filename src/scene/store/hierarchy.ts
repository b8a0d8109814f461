// Parents and children. Only what has either gets a node. A batch is one node, but for those of its sprites that
// differ from the rest, and batches that are paired sprite by sprite have nodes for the same indices.
import { fail } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { type Link, Links } from './links.js';

/** A sprite, a container, a batch, one sprite of a batch, or an emitter. */
export interface NodeOwner {
  readonly slot: number;
  readonly count?: number;
  readonly removed: boolean;
  /** The object that users hold. */
  readonly handle: object | undefined;
  node: TreeNode | undefined;
  /** For one sprite of a batch. */
  readonly batch?: NodeOwner;
  readonly index?: number;
  /** For a batch: one of its sprites, and those that have a z of their own. */
  memberAt?(index: number): NodeOwner;
  overriddenInZ?(): Iterable<number>;
  /** Its own z, or NaN if that is animated. */
  plainZ(): number;
  /** Its node's `inheritedZ` has changed. */
  reorder(): void;
  remove(): void;
}

export class TreeNode {
  parent: TreeNode | undefined = undefined;
  children: Set<TreeNode> | undefined = undefined;
  members: Map<number, TreeNode> | undefined = undefined;
  /** True for a batch's sprite that has been given a parent of its own. */
  overridden = false;
  level = 0;
  /** The sum of its parents' z, and that with its own. */
  inheritedZ = 0;
  totalZ = 0;
  readonly links: Link[] = [];

  constructor(readonly owner: NodeOwner) {}
}

const MOST_NEW_PARENTS = 64;

const isBatch = (owner: NodeOwner | undefined): boolean => owner?.count !== undefined;

export function parentOf(owner: NodeOwner): NodeOwner | undefined {
  if (owner.node || !owner.batch) return owner.node?.parent?.owner;
  const parent = parentOf(owner.batch);
  return isBatch(parent) ? parent!.memberAt!(owner.index!) : parent;
}

export class Hierarchy {
  readonly links = new Links();
  /** The nodes that have children and are not batches. */
  readonly parents = new Set<TreeNode>();
  /** Some of those that have lately become parents, until a reader empties it. */
  readonly newParents = new Set<TreeNode>();
  readonly #unlinkedBatches = new Set<TreeNode>();

  /** Throws if `setParent` would close a cycle or nest too deep. */
  check(child: NodeOwner, parent: NodeOwner | undefined): void {
    if (!parent) return;
    const moves = this.#moves(child, parent);
    const above = (below: TreeNode): TreeNode | undefined => (moves.has(below) ? moves.get(below) : below.parent);
    let deepest = 0;
    for (const node of moves.keys()) {
      let depth = 0;
      for (let next = above(node); next && depth <= limits.nesting; next = above(next), depth++)
        if (next === node)
          fail(
            'This parent would close a cycle: it is the child itself, or lies within it. Take it out first, with parent = null.',
          );
      deepest = Math.max(deepest, depth + heightOf(node, moves));
    }
    // A node that hangs from a cycle seems too deep, so this waits until every node has been looked at.
    if (deepest > limits.nesting)
      fail(
        `This parent would nest sprites more than ${limits.nesting} deep, which is the limit. Give them a parent nearer the top.`,
      );
  }

  /** For a batch this ends its sprites' own parents. */
  setParent(child: NodeOwner, parent: NodeOwner | undefined, overridden = child.batch !== undefined): void {
    const moves = this.#moves(child, parent);
    // All move before any is placed, since half of the moves might make a cycle.
    for (const [node, above] of moves) {
      this.#attach(node, above);
      node.overridden = overridden;
    }
    for (const node of moves.keys()) this.#place(node);
  }

  /** Call it when the owner's own z has changed. */
  zChanged(owner: NodeOwner): void {
    const node = owner.batch?.node?.children?.size ? this.#nodeOf(owner) : owner.node;
    if (!node) return;
    this.#place(node, false);
    if (node.members) for (const member of node.members.values()) this.#place(member, false);
  }

  /** Call it as the owner is removed. It removes the children. */
  remove(owner: NodeOwner): void {
    const { node } = owner;
    if (!node) return this.#removePairedChildren(owner);
    const nodes = [node, ...(node.members?.values() ?? [])];
    for (const gone of nodes) {
      this.#attach(gone, undefined);
      this.links.remove(gone.links);
      this.#unlinkedBatches.delete(gone);
    }
    for (const { children } of nodes)
      for (const child of children ?? []) if (!child.owner.removed) child.owner.remove();
  }

  /** Call it when a batch has moved to other slots. */
  moved({ node }: NodeOwner): void {
    for (const own of node ? [node, ...(node.members?.values() ?? [])] : [])
      for (const linked of [own, ...(own.children ?? [])]) this.#relink(linked);
  }

  /** Has one sprite of a batch go with it again, as if it were new. Its own children are removed. */
  forget(member: NodeOwner): void {
    if (!member.node) return;
    this.remove(member);
    member.batch!.node!.members!.delete(member.index!);
    this.#relink(member.batch!.node!);
  }

  #relink(node: TreeNode): void {
    if (isBatch(node.owner)) this.#unlinkedBatches.add(node);
    else this.#link(node);
  }

  /** A removed sprite is hidden under any parent, so it needs no node, and its batch's links stay as they are. */
  #removePairedChildren({ batch, index }: NodeOwner): void {
    for (const { owner } of batch?.node?.children ?? []) {
      const child = owner.memberAt!(index!);
      if (!child.removed && !child.node?.overridden) child.remove();
    }
  }

  settle(): void {
    if (this.#unlinkedBatches.size === 0) return;
    for (const node of this.#unlinkedBatches) this.#link(node);
    this.#unlinkedBatches.clear();
  }

  #moves(child: NodeOwner, parent: NodeOwner | undefined): Map<TreeNode, TreeNode | undefined> {
    const [node, above] = [this.#nodeOf(child), parent && this.#nodeOf(parent)];
    const moves = new Map([[node, above]]);
    if (isBatch(parent))
      for (const index of [...(above!.members?.keys() ?? []), ...parent!.overriddenInZ!()]) this.#memberOf(node, index);
    for (const [index, member] of node.members ?? [])
      if (!member.owner.removed) moves.set(member, isBatch(parent) ? this.#memberOf(above!, index) : above);
    return moves;
  }

  #nodeOf(owner: NodeOwner): TreeNode {
    if (owner.batch) return this.#memberOf(this.#nodeOf(owner.batch), owner.index!);
    if (!owner.node) (owner.node = new TreeNode(owner)).totalZ = owner.plainZ();
    return owner.node;
  }

  #memberOf(batch: TreeNode, index: number): TreeNode {
    const known = batch.members?.get(index);
    if (known) return known;
    const node = new TreeNode(batch.owner.memberAt!(index));
    (batch.members ??= new Map()).set(index, node);
    const { parent } = batch;
    if (!node.owner.removed) this.#attach(node, isBatch(parent?.owner) ? this.#memberOf(parent!, index) : parent);
    this.#place(node);
    if (parent) this.#unlinkedBatches.add(batch);
    for (const child of batch.children ?? []) this.#memberOf(child, index);
    return node;
  }

  #attach(node: TreeNode, parent: TreeNode | undefined): void {
    node.parent?.children!.delete(node);
    if (node.parent?.children!.size === 0) for (const set of [this.parents, this.newParents]) set.delete(node.parent);
    node.parent = parent;
    if (parent) (parent.children ??= new Set()).add(node);
    if (!parent || isBatch(parent.owner) || this.parents.has(parent)) return;
    this.parents.add(parent);
    if (this.newParents.size < MOST_NEW_PARENTS) this.newParents.add(parent);
  }

  /** Brings a node and what lies within it up to date with its parent. */
  #place(node: TreeNode, moved = true): void {
    const { parent, owner, level, inheritedZ, totalZ } = node;
    node.level = parent ? parent.level + 1 : 0;
    node.inheritedZ = parent?.totalZ ?? 0;
    node.totalZ = node.inheritedZ + owner.plainZ();
    if (moved || level !== node.level) this.#relink(node);
    if (!Object.is(inheritedZ, node.inheritedZ)) owner.reorder();
    if (node.children && (level !== node.level || !Object.is(totalZ, node.totalZ)))
      for (const child of node.children) this.#place(child, false);
  }

  /** A batch's links go round the sprites that have nodes. */
  #link({ owner, parent, links, level, members }: TreeNode): void {
    this.links.remove(links);
    if (!parent) return;
    const paired = isBatch(parent.owner);
    let first = 0;
    for (const end of [...(members ? Uint32Array.from(members.keys()).sort() : []), owner.count ?? 1]) {
      this.links.add(links, level, owner.slot + first, end - first, parent.owner.slot + (paired ? first : 0), paired);
      first = end + 1;
    }
  }
}

function heightOf(node: TreeNode, leaving: ReadonlyMap<TreeNode, unknown>): number {
  let height = 0;
  for (const child of node.children ?? [])
    if (!leaving.has(child)) height = Math.max(height, 1 + heightOf(child, leaving));
  return height;
}
