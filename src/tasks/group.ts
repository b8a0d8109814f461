import { nonNegative } from '../base/check.js';
import { fail, runAll, show } from '../base/error.js';
import { MultiMap } from '../base/multi-map.js';
import { refuseWrites } from '../base/read-only.js';

/** What a `Group` holds: an `Animation` or a `Task`. */
export abstract class Member {
  /** @internal */
  readonly groups = new Set<Group>();
  /** @internal */
  ended = false;

  /** @internal */
  constructor() {
    refuseWrites(Member, 'Call finish() or abort()');
  }

  /** Moves it on by `dt`. Throws after its end. */
  abstract update(dt: number): void;

  /** Ends it as if its time had run out. */
  abstract finish(): void;

  /** Ends it where it is. */
  abstract abort(): void;

  /** True once it has finished or been aborted. */
  get isFinished(): boolean {
    return this.ended;
  }

  /** @internal What it animates, once it has started. */
  animated: readonly object[] | undefined = undefined;

  /** @internal Marks the end before any callback runs, so that a callback can't end it twice. Returns the groups it left. */
  protected end(): Group[] {
    this.ended = true;
    const groups = [...this.groups];
    for (const group of groups) group.remove(this);
    return groups;
  }
}

/** @internal */
export interface Membership {
  readonly member: Member;
  /** Rises in the order in which members were added. */
  readonly serial: number;
  /** Where a clock drives the group: the time up to which the member has been updated. */
  time: number;
}

/**
 * Animations and tasks that are updated together. Members leave when they end.
 *
 * @example
 * const group = new Group();
 * group.add(new Task(() => console.log('tick'), 1000, -1));
 * group.update(16);
 */
export class Group implements Iterable<Member> {
  readonly #members = new Map<Member, Membership>();
  /** The members by what they animate. It is kept from the first `removeAnimationsOf` on, so that other groups don't pay for it. */
  #byTarget: MultiMap<object, Member> | undefined;
  #serial = 0;

  /** @internal */
  constructor() {
    refuseWrites(Group, 'Call add or remove');
  }

  /** The number of members. */
  get size(): number {
    return this.#members.size;
  }

  /** Adds members. One added during an update first runs in the next; one that has ended is left out. */
  add(...members: Member[]): void {
    for (const member of members) {
      if (!(member instanceof Member)) fail(`A Group holds Animations and Tasks, not ${show(member)}.`);
    }
    for (const member of members) {
      if (member.ended || this.has(member)) continue;
      this.#members.set(member, { member, serial: this.#serial++, time: this.now() });
      member.groups.add(this);
      this.noteTargets(member);
    }
  }

  /** Takes members out without ending them. */
  remove(...members: Member[]): void {
    for (const member of members) {
      if (!this.#members.delete(member)) continue;
      member.groups.delete(this);
      if (this.#byTarget) for (const target of member.animated ?? []) this.#byTarget.delete(target, member);
    }
  }

  /** True if `member` is in the group. */
  has(member: Member): boolean {
    return this.#members.has(member);
  }

  /** The members, in the order in which they were added. */
  [Symbol.iterator](): Iterator<Member> {
    return this.#members.keys();
  }

  /** Updates every member. If some throw, the others are still updated and the error is thrown afterwards. */
  update(dt: number): void {
    nonNegative(dt, "update's dt");
    this.visit(({ member }) => member.update(dt));
  }

  /** Takes out every `Animation` that has `target` among its targets, without calling back, and returns them. */
  removeAnimationsOf(target: object): Member[] {
    if (!this.#byTarget) {
      this.#byTarget = new MultiMap();
      for (const member of this) this.noteTargets(member);
    }
    const serialOf = (member: Member): number => this.#members.get(member)!.serial;
    const found = [...this.#byTarget.get(target)].sort((a, b) => serialOf(a) - serialOf(b));
    for (const member of found) this.remove(member);
    return found;
  }

  /** @internal For a member that has been added, or has started since. */
  noteTargets(member: Member): void {
    if (this.#byTarget) for (const target of member.animated ?? []) this.#byTarget.add(target, member);
  }

  /** @internal */
  protected now(): number {
    return 0;
  }

  /** @internal Visits those who are members both now and when their turn comes. */
  protected visit(step: (membership: Membership) => void): void {
    if (this.size === 0) return;
    runAll([...this.#members.values()], (membership) => {
      if (this.#members.get(membership.member) === membership) step(membership);
    });
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Group';
  }
}
