// Reads the text of a formula into a tree, with JavaScript's precedence.
import { isFinite32 } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { nearest } from '../../base/nearest.js';

/** A number, the hole at a position, or a name or an operator with its arguments. A hole has arguments if it is called. */
export type Formula =
  | number
  | { readonly hole: number; readonly args: readonly Formula[] }
  | { readonly name: string; readonly args: readonly Formula[] };

/** The fewest and the most arguments of each name. One that takes none is not called. */
export type Vocabulary = ReadonlyMap<string, readonly [fewest: number, most: number]>;

/** The operators of two arguments that group from the left, loosest first. */
const LEVELS = [['||'], ['&&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];
const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([a-z_]\w*)|\/\/.*|\n|\*\*|[-+*/<>=!]=|&&|\|\||\S/gi;
const HOLE = '${…}';

export interface Token {
  readonly kind: 'number' | 'name' | 'sign' | 'hole' | 'end';
  readonly text: string;
  /** In the whole text, with each hole written out. */
  readonly at: number;
  /** The number of holes before it. */
  readonly hole: number;
  readonly startsLine: boolean;
}

function tokensOf(parts: readonly string[], hasComments: boolean): Token[] {
  const tokens: Token[] = [];
  let [start, startsLine, inComment] = [0, false, false];
  parts.forEach((part, hole) => {
    const add = (kind: Token['kind'], text: string, at: number): void => {
      if (inComment && kind !== 'end') return;
      tokens.push({ kind, text, at, hole, startsLine });
      startsLine = false;
    };
    for (const { 0: text, 1: number, 2: name, index } of part.matchAll(TOKEN)) {
      if (text === '\n') [startsLine, inComment] = [true, false];
      else if (hasComments && text.startsWith('//')) inComment = true;
      else add(number ? 'number' : name ? 'name' : 'sign', text, start + index);
    }
    start += part.length;
    if (hole < parts.length - 1) add('hole', HOLE, start);
    else add('end', '', start);
    start += HOLE.length;
  });
  return tokens;
}

/** Throws unless this is how a tag is called. */
export function checkTemplate(tag: string, parts: readonly string[], holes: number): void {
  if (!Array.isArray(parts) || parts.length !== holes + 1 || parts.some((part) => typeof part !== 'string'))
    fail(
      `${tag} is a tag, as in ${tag}\`${tag === 'calc' ? '1 +' : 'x +='} \${x}\`, but was given ${show(parts)}. For a string, call ${tag}([text]).`,
    );
}

export class Parser {
  readonly #tokens: readonly Token[];
  protected next = 0;
  #depth = 0;
  /** While any bracket is open, the end of a line means nothing. */
  #brackets = 0;

  constructor(
    readonly parts: readonly string[],
    readonly vocabulary: Vocabulary,
    /** The positions of the holes that hold a field, and so are called. */
    readonly fields: ReadonlySet<number>,
    /** A rule has comments, and the end of a line ends its expressions. */
    readonly kind: 'formula' | 'rule' = 'formula',
  ) {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    if (length > limits.textLength)
      fail(`This ${kind} has ${length} characters; the limit is ${limits.textLength}. Make it shorter.`);
    this.#tokens = tokensOf(parts, kind === 'rule');
    if (this.#tokens.length > 4 * limits.expressionSize)
      fail(
        `This ${kind} has ${this.#tokens.length} parts, far more than the limit of ${limits.expressionSize} anims. Make it shorter.`,
      );
  }

  whole(): Formula {
    const formula = this.conditional();
    if (this.token.kind !== 'end') this.unexpected('an operator');
    return formula;
  }

  protected get token(): Token {
    return this.#tokens[this.next];
  }

  protected ahead(tokens: number): Token {
    return this.#tokens[Math.min(this.next + tokens, this.#tokens.length - 1)];
  }

  protected take(...signs: string[]): string | undefined {
    return signs.includes(this.token.text) ? this.#tokens[this.next++].text : undefined;
  }

  /** True if the expression so far is whole, and what follows is the next statement. */
  get #endsHere(): boolean {
    return this.kind === 'rule' && this.#brackets === 0 && this.token.startsLine;
  }

  #enclosed<T>(closer: string, read: () => T): T {
    this.#brackets++;
    const inner = read();
    this.expect(closer);
    this.#brackets--;
    return inner;
  }

  protected bracketed(): Formula {
    this.expect('(');
    return this.#enclosed(')', () => this.conditional());
  }

  protected expect(sign: string): void {
    if (!this.take(sign)) this.unexpected(`'${sign}'`);
  }

  protected nested<T>(read: () => T): T {
    if (++this.#depth > limits.expressionDepth)
      this.fail(`is nested more than ${limits.expressionDepth} deep`, 'Make it flatter');
    const formula = read();
    this.#depth--;
    return formula;
  }

  protected conditional(): Formula {
    return this.nested(() => {
      const test = this.#binary(0);
      if (this.#endsHere || !this.take('?')) return test;
      const yes = this.#enclosed(':', () => this.conditional());
      return { name: '?', args: [test, yes, this.conditional()] };
    });
  }

  /** Takes the operators from this level on. */
  #binary(loosest: number): Formula {
    let left = this.#power();
    for (;;) {
      const level = LEVELS.findIndex((signs) => signs.includes(this.token.text));
      if (level < loosest || this.#endsHere) return left;
      left = { name: this.#tokens[this.next++].text, args: [left, this.#binary(level + 1)] };
    }
  }

  #power(): Formula {
    const signed = ['-', '+', '!'].includes(this.token.text);
    const base = this.#unary();
    if (this.#endsHere) return base;
    if (signed && this.token.text === '**')
      this.fail("has a sign before the base of '**'", 'Put brackets round the base, or round the power');
    return this.take('**') ? { name: '**', args: [base, this.nested(() => this.#power())] } : base;
  }

  #unary(): Formula {
    const sign = this.take('-', '+', '!');
    if (!sign) return this.#primary();
    const operand = this.nested(() => this.#unary());
    if (sign === '+') return operand;
    return sign === '-' && typeof operand === 'number'
      ? 0 - operand
      : { name: sign === '-' ? 'negate' : sign, args: [operand] };
  }

  #primary(): Formula {
    const { kind, text, hole } = this.token;
    if (kind === 'name') return this.#named();
    if (text === '(') return this.bracketed();
    if (kind === 'number' && !isFinite32(Number(text)))
      this.fail(`has the number ${show(text)}`, 'Keep numbers within ±3.4e38');
    if (kind !== 'number' && kind !== 'hole') this.unexpected("a number, a name or '('");
    if (kind === 'hole')
      return { hole, args: this.fields.has(hole) ? this.#call('a field', 2, 2) : this.#call('', 0, 0) };
    this.next++;
    return Number(text);
  }

  #named(): Formula {
    const { text: name } = this.token;
    return { name, args: this.#call(name, ...this.meaningOf(name)) };
  }

  protected meaningOf(name: string): readonly [fewest: number, most: number] {
    return this.vocabulary.get(name) ?? this.failUnknown(name, this.vocabulary.keys());
  }

  protected failUnknown(name: string, known: Iterable<string>): never {
    this.fail(`has the unknown name ${show(name)}`, `The nearest is ${show(nearest(name, known)[0])}`);
  }

  /** Takes a name or a hole, and then its arguments if it can have any. */
  #call(name: string, fewest: number, most: number): Formula[] {
    const token = this.#tokens[this.next++];
    const args: Formula[] = [];
    if (most === 0) return args;
    this.expect('(');
    this.#enclosed(')', () => {
      if (this.token.text !== ')')
        do args.push(this.conditional());
        while (this.take(','));
    });
    if (args.length < fewest || args.length > most) {
      const wanted = fewest === most ? fewest : most === Infinity ? `${fewest} or more` : `${fewest} to ${most}`;
      this.fail(`gives ${name} ${args.length} arguments`, `Give it ${wanted}`, token);
    }
    return args;
  }

  protected unexpected(wanted: string): never {
    const { kind, text } = this.token;
    this.fail(kind === 'end' ? 'ends' : `has ${show(text)}`, `It needs ${wanted} there`);
  }

  protected fail(fault: string, remedy: string, { at } = this.token): never {
    const text = this.parts.join(HOLE);
    const lines = text.slice(0, at).split('\n');
    const place =
      this.kind === 'rule' ? `line ${lines.length}, column ${lines.at(-1)!.length + 1}` : `character ${at + 1}`;
    fail(
      `The ${this.kind} ${fault} at ${place}, in ${show(`${lines.at(-1)!.slice(-24)}▸${text.slice(at, at + 24).split('\n')[0]}`)}. ${remedy}.`,
    );
  }
}
