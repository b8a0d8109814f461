// Reads the text of a rule into statements. Its expressions are a formula's.

import { FUNCTIONS, vocabularyWith } from '../anim/formula/functions.js';
import { type Formula, Parser } from '../anim/formula/syntax.js';
import { show } from '../base/error.js';

export type Statement =
  | { readonly kind: 'let' | 'assign'; readonly name: string; readonly value: Formula }
  | {
      readonly kind: 'if';
      readonly test: Formula;
      readonly yes: readonly Statement[];
      readonly no: readonly Statement[];
    }
  | { readonly kind: 'restart' | 'jump' };

const KEYWORDS = ['let', 'if', 'else', 'restart', 'jump'];
const BUILT_IN = ['pi', 'index', 'elapsed', 'dt', 'age'];

/** True for a name that a state or a `let` can't have. */
export const isReserved = (name: string): boolean =>
  KEYWORDS.includes(name) || BUILT_IN.includes(name) || name === 'rand' || FUNCTIONS.has(name);

class RuleParser extends Parser {
  /** The names that can be assigned: the state's, and then those of each open block. */
  readonly #scopes: Set<string>[];

  /** Without `state`, any unknown name may be the state's. */
  constructor(
    parts: readonly string[],
    fields: ReadonlySet<number>,
    readonly state: readonly string[] | undefined,
  ) {
    super(parts, vocabularyWith(...BUILT_IN).set('rand', [0, Infinity]), fields, 'rule');
    this.#scopes = [new Set(state)];
  }

  /** Up to a closing brace, or with `''` to the end. */
  block(closer: '}' | ''): Statement[] {
    const statements: Statement[] = [];
    this.#scopes.push(new Set());
    for (;;) {
      while (this.take(';'));
      if (this.token.text === closer) break;
      statements.push(this.#statement());
    }
    this.#scopes.pop();
    this.next++;
    return statements;
  }

  protected override meaningOf(name: string): readonly [number, number] {
    if (name === 'rand' && (this.ahead(1).text !== '(' || this.ahead(2).text !== ')'))
      this.fail('has rand', 'Write rand(), with no arguments');
    if (this.vocabulary.has(name)) return super.meaningOf(name);
    const isCalled = this.ahead(1).text === '(' && !this.ahead(1).startsLine;
    if (this.#isKnown(name) && !(isCalled && !this.state)) return [0, 0];
    this.failUnknown(name, [...this.#assignable(), ...this.vocabulary.keys()]);
  }

  #assignable(): string[] {
    return this.#scopes.flatMap((scope) => [...scope]);
  }

  #isKnown(name: string): boolean {
    return this.state ? this.#scopes.some((scope) => scope.has(name)) : !isReserved(name);
  }

  #statement(): Statement {
    if (this.take('if')) return this.#branches();
    const kind = this.take('restart', 'jump') as 'restart' | 'jump' | undefined;
    const statement = kind ? { kind } : this.take('let') ? this.#declaration() : this.#assignment();
    if (!this.token.startsLine && ![';', '}', ''].includes(this.token.text))
      this.unexpected("an operator, ';' or a new line");
    return statement;
  }

  #branches(): Statement {
    return this.nested(() => {
      const test = this.bracketed();
      const braced = (): Statement[] => (this.expect('{'), this.block('}'));
      const yes = braced();
      return { kind: 'if', test, yes, no: !this.take('else') ? [] : this.take('if') ? [this.#branches()] : braced() };
    });
  }

  #declaration(): Statement {
    const { kind, text: name } = this.token;
    if (kind !== 'name') this.unexpected('a name');
    if (isReserved(name) || this.#assignable().includes(name))
      this.fail(`declares ${show(name)}, which is taken,`, 'Choose another name');
    this.next++;
    this.expect('=');
    const value = this.conditional();
    this.#scopes.at(-1)!.add(name);
    return { kind: 'let', name, value };
  }

  #assignment(): Statement {
    const { kind, text: name } = this.token;
    if (kind !== 'name' || name === 'else')
      this.unexpected(this.#scopes.length > 2 ? "a statement or '}'" : 'a statement');
    if (isReserved(name))
      this.fail(`assigns to ${show(name)}`, "Only the state's names and those from let can be assigned");
    if (!this.#isKnown(name)) this.failUnknown(name, [...this.#assignable(), ...KEYWORDS]);
    this.next++;
    const sign = this.take('=', '+=', '-=', '*=', '/=') ?? this.unexpected("'=', '+=', '-=', '*=' or '/='");
    const value = this.conditional();
    return { kind: 'assign', name, value: sign === '=' ? value : { name: sign[0], args: [{ name, args: [] }, value] } };
  }
}

export const parseRule = (
  parts: readonly string[],
  fields: ReadonlySet<number>,
  state?: readonly string[],
): Statement[] => new RuleParser(parts, fields, state).block('');
