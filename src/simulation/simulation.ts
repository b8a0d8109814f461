import { Anim, type Anims, toOperand, type Value } from '../anim/anim.js';
import { followChosen } from '../anim/derived.js';
import type { Field } from '../anim/formula/field.js';
import { each } from '../anim/per-sprite.js';
import type { Fits } from '../anim/slot-types.js';
import { finite, isArrayLike, isList, isRecord, knownKeys, oneOf, positive, whole } from '../base/check.js';
import { Clock } from '../base/clock.js';
import { fail, show } from '../base/error.js';
import { limits } from '../base/limits.js';
import { refuseWrites } from '../base/read-only.js';
import { revision } from '../base/revision.js';
import { evaluateInto } from '../compiler/cpu/columns.js';
import { valueOf } from '../compiler/cpu/scalar.js';
import { dependsOn, link } from '../compiler/link/linker.js';
import { finite as holdFinite } from '../compiler/math/formula-ops.js';
import { type Assigned, variesBySprite } from '../compiler/tape/binding.js';
import { Trait } from '../compiler/tape/shape.js';
import { bind } from '../property/bind.js';
import { PlainProperties } from '../property/plain-properties.js';
import { schemaOf } from '../property/schema.js';
import { Scene } from '../scene/scene.js';
import { BatchFollower } from '../scene/state/batch-property.js';
import { History } from './history.js';
import { isReserved } from './rule-syntax.js';
import { Rule } from './rule.js';
import { SimulationState } from './simulation-state.js';
import type { BoundRule, Setting } from './step-program.js';

/** The options of `simulate`. */
export interface SimulationOptions {
  /** The time from one state to the next. Default 1000 / 60. */
  step?: number;
  /** The time of the first state. Default: now. One in the past warms it up. */
  startt?: number;
  /** `'cpu'` keeps the state on the CPU and uploads it, so that reads agree exactly with the picture. Default `'gpu'`. */
  evaluator?: 'gpu' | 'cpu';
}

const MOST_NAMES = 32;

/** Lowers values as those of a batch of `count` would be. `labels` name them in errors. */
function bindValues(
  clock: Clock,
  count: number,
  labels: readonly string[],
  values: readonly unknown[],
): readonly Assigned[] {
  const owner = new PlainProperties(
    schemaOf('simulation', Object.fromEntries(labels.map((label) => [label, 0])), {}),
    clock,
    count,
  );
  return bind(
    owner,
    [...labels.keys()],
    values.map((value, at) => toOperand(value, owner.labelOf(at))),
  );
}

function refuseSimulated(assigned: Assigned, what: string): void {
  if (dependsOn(assigned, Trait.computed))
    fail(
      `${what} depends on a simulation or a gpuColumn, and so could not be replayed. Keep what it needs in this simulation's own state.`,
    );
}

function bindRule(rule: unknown, { clock, count, names }: Setting): BoundRule {
  if (!(rule instanceof Rule))
    fail(`A simulation's rule must come from the tag rule, not be ${show(rule)}. For a string, call rule([text]).`);
  const statements = rule.statementsFor(names);
  const isValue = (hole: unknown): boolean => typeof hole === 'number' || hole instanceof Anim;
  const labels = rule.holes.map((_, at) => `rule's hole ${at + 1}`);
  const bound = bindValues(
    clock,
    count,
    labels,
    rule.holes.map((hole) => (isValue(hole) ? hole : 0)),
  );
  bound.forEach((assigned, at) => refuseSimulated(assigned, `Hole ${at + 1} of the rule`));
  return { statements, holes: rule.holes.map((hole, at) => (isValue(hole) ? bound[at] : (hole as Field))) };
}

function namesOf(start: unknown, count: number): string[] {
  if (!isRecord(start)) fail(`simulate's start must be an object of names and values, not ${show(start)}.`);
  const names = Object.keys(start);
  if (names.length === 0 || names.length > MOST_NAMES)
    fail(`simulate's start has ${names.length} names. Give it from 1 to ${MOST_NAMES}.`);
  for (const name of names)
    if (isReserved(name) || !/^[a-z_]\w*$/i.test(name))
      fail(
        `A rule could not use the name ${show(name)}. Give one of letters, digits and _ that is no keyword or function.`,
      );
  if (count * (names.length + 1) > limits.simulationNumbers)
    fail(
      `${count} particles of ${names.length} names are past the limit of ${limits.simulationNumbers} numbers, with one more for each. Use two simulations.`,
    );
  return names;
}

/** Particles that a rule moves step by step, from `simulate`. It draws nothing: anims follow it. */
export class Simulation<Name extends string = string> {
  readonly #scene: Scene;
  readonly #state: SimulationState;
  #rule: Rule;

  /** @internal */
  constructor(scene: Scene, count: number, start: Record<Name, Value>, rule: Rule, options: SimulationOptions) {
    if (!(scene instanceof Scene))
      fail(`simulate's first argument must be a Scene, not ${show(scene)}. Make one with new Scene().`);
    const { clock } = scene;
    knownKeys(options, ['step', 'startt', 'evaluator'], 'simulate');
    const dt = positive(options.step ?? 1000 / 60, "A simulation's step");
    const startt = finite(options.startt ?? clock.time, "A simulation's startt");
    const evaluator = oneOf(options.evaluator ?? 'gpu', ['gpu', 'cpu'], "A simulation's evaluator");
    const names = namesOf(start, whole(count, "simulate's count", 0, limits.sprites));
    const setting = { clock, count, names, startt, dt, start: bindValues(clock, count, names, Object.values(start)) };
    setting.start.forEach((assigned, at) => refuseSimulated(assigned, `The start of ${names[at]}`));
    this.#state = new SimulationState(new History(setting, bindRule(rule, setting)), evaluator === 'cpu');
    this.#scene = scene;
    this.#rule = rule;
    if (count > 0) scene.data.simulations.add(this.#state);
    refuseWrites(Simulation, 'Call remove(), or make another');
  }

  /** The number of particles. */
  get count(): number {
    return this.#state.history.setting.count;
  }

  /** True once it has been removed. */
  get removed(): boolean {
    return this.#state.history.stoppedAt !== undefined;
  }

  /** A new rule holds from now, and leaves the past as it was. */
  get rule(): Rule {
    return this.#rule;
  }
  set rule(rule: Rule) {
    const history = this.#live();
    history.setRule(bindRule(rule, history.setting));
    this.#rule = rule;
    revision.count++;
  }

  /** An anim that follows this name, particle by particle. With `which`, it follows the particle at that index. */
  attrgetter<Place>(name: Name, which?: Value): Fits<Anim, Place>;
  attrgetter<const Names extends readonly Name[], Place>(names: Names, which?: Value): Fits<Anims<Names>, Place>;
  attrgetter(names: Name | readonly Name[], which?: Value): unknown {
    this.#live();
    const properties = Array.from(
      isList(names) ? names : [names],
      (name) => this.#state.properties[this.#positionOf(name)],
    );
    const anims =
      which === undefined || properties.length === 0
        ? properties.map((property) => new BatchFollower(property))
        : followChosen(properties, which);
    return isList(names) ? anims : anims[0];
  }

  /**
   * Gives all particles, or those at `indices`, a new state now. A value is what a batch of that many takes, or an array.
   *
   * @example
   * sand.set({ vx: 0, vy: random(-1, 0) }, [4, 5, 6]);
   */
  set(values: Partial<Record<Name, Value | ArrayLike<number>>>, indices?: ArrayLike<number>): void {
    const { clock } = this.#live().setting;
    if (!isRecord(values)) fail(`set takes an object of names and values, not ${show(values)}.`);
    if (indices !== undefined && !isArrayLike(indices)) fail(`set's indices must be an array, not ${show(indices)}.`);
    const chosen =
      indices && Uint32Array.from(indices, (index, at) => whole(index, `Index ${at} of set`, 0, this.count - 1));
    if (chosen && new Set(chosen).size < chosen.length)
      fail(`set's indices ${show(indices)} name a particle twice. Give each once.`);
    const count = chosen?.length ?? this.count;
    const given = Object.entries(values).filter(([, value]) => value !== undefined);
    const positions = given.map(([name]) => this.#positionOf(name));
    const anims = given.map(([, value]) => (isArrayLike(value) ? each(value as ArrayLike<number>) : value));
    const columns = bindValues(
      clock,
      count,
      given.map(([name]) => name),
      anims,
    ).map((assigned) => {
      if (!variesBySprite(assigned)) return Math.fround(holdFinite(valueOf(assigned, clock.time)));
      const { binding } = link(assigned, clock, {});
      const column = new Float32Array(count);
      const { shape, root } = binding.program;
      evaluateInto({ code: shape.code, operands: binding, roots: [root], time: clock.time, first: 0, count }, [column]);
      return column.map(holdFinite);
    });
    if (count > 0 && given.length > 0)
      this.#live().addEdit(new Map(positions.map((name, at) => [name, columns[at]])), chosen);
    revision.count++;
  }

  /** Stops it. What follows it keeps the last values. */
  remove(): void {
    if (this.removed) return;
    this.#state.history.stop();
    this.#scene.data.simulations.delete(this.#state);
  }

  #live(): History {
    if (this.removed) fail('This simulation has been removed. Make another with simulate.');
    return this.#state.history;
  }

  #positionOf(name: unknown): number {
    const { names } = this.#state.history.setting;
    if (!names.includes(name as string)) fail(`This simulation has no ${show(name)}. Use: ${names.join(', ')}.`);
    return names.indexOf(name as string);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Simulation';
  }
}

/**
 * Makes `count` particles, each with the numbers that `start` names, and has `rule` move them in steps.
 * The clock may be set anywhere, backwards too.
 *
 * @example
 * const rain = simulate(scene, 100_000, { y: random(-450, 0), vy: 0 }, rule`
 *   vy += 0.0005 * dt; y += vy * dt
 *   if (y > 450) { restart }
 * `);
 * scene.spawn(rain.count, { x: random(0, 800), y: rain.attrgetter('y'), size: 2 });
 */
export function simulate<Name extends string>(
  scene: Scene,
  count: number,
  start: Record<Name, Value>,
  rule: Rule,
  options: SimulationOptions = {},
): Simulation<Name> {
  return new Simulation(scene, count, start, rule, options);
}
