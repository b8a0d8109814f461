// Reads the text of a formula into a tree, with JavaScript's precedence.
import { isFinite32 } from '../../base/check.js';
import { fail, show } from '../../base/error.js';
import { limits } from '../../base/limits.js';
import { nearest } from '../../base/nearest.js';

/** A number, the hole at a position, or a name or an operator with its arguments. */
export type Formula = number | { readonly hole: number } | { readonly name: string; readonly args: readonly Formula[] };

/** The fewest and the most arguments of each name. One that takes none is not called. */
export type Vocabulary = ReadonlyMap<string, readonly [fewest: number, most: number]>;

/** The operators of two arguments that group from the left, loosest first. */
const LEVELS = [['||'], ['&&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];
const TOKEN = /\s*(?:((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([a-z_]\w*)|(\*\*|[<>=!]=|&&|\|\||\S))/giy;
const HOLE = '${…}';

interface Token {
  readonly kind: 'number' | 'name' | 'sign' | 'hole' | 'end';
  readonly text: string;
  /** In the whole text, with each hole written out. */
  readonly at: number;
}

function tokensOf(parts: readonly string[]): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  parts.forEach((part, nth) => {
    for (const { 0: whole, 1: number, 2: name, 3: sign, index } of part.trimEnd().matchAll(TOKEN)) {
      const text = number ?? name ?? sign;
      tokens.push({
        kind: number ? 'number' : name ? 'name' : 'sign',
        text,
        at: start + index + whole.length - text.length,
      });
    }
    start += part.length;
    tokens.push(
      nth < parts.length - 1 ? { kind: 'hole', text: HOLE, at: start } : { kind: 'end', text: '', at: start },
    );
    start += HOLE.length;
  });
  return tokens;
}

class Parser {
  readonly #tokens: readonly Token[];
  #next = 0;
  #holes = 0;
  #depth = 0;

  constructor(
    readonly parts: readonly string[],
    readonly vocabulary: Vocabulary,
  ) {
    this.#tokens = tokensOf(parts);
    if (this.#tokens.length > 4 * limits.expressionSize)
      fail(
        `This formula has ${this.#tokens.length} parts, far more than the limit of ${limits.expressionSize} anims. Make it shorter.`,
      );
  }

  whole(): Formula {
    const formula = this.#conditional();
    if (this.#token.kind !== 'end') this.#unexpected('an operator');
    return formula;
  }

  get #token(): Token {
    return this.#tokens[this.#next];
  }

  #take(...signs: string[]): string | undefined {
    return signs.includes(this.#token.text) ? this.#tokens[this.#next++].text : undefined;
  }

  #expect(sign: string): void {
    if (!this.#take(sign)) this.#unexpected(`'${sign}'`);
  }

  #nested(read: () => Formula): Formula {
    if (++this.#depth > limits.expressionDepth)
      this.#fail(`is nested more than ${limits.expressionDepth} deep`, 'Make it flatter');
    const formula = read();
    this.#depth--;
    return formula;
  }

  #conditional(): Formula {
    return this.#nested(() => {
      const test = this.#binary(0);
      if (!this.#take('?')) return test;
      const yes = this.#conditional();
      this.#expect(':');
      return { name: '?', args: [test, yes, this.#conditional()] };
    });
  }

  /** Takes the operators from this level on. */
  #binary(loosest: number): Formula {
    let left = this.#power();
    for (;;) {
      const level = LEVELS.findIndex((signs) => signs.includes(this.#token.text));
      if (level < loosest) return left;
      left = { name: this.#tokens[this.#next++].text, args: [left, this.#binary(level + 1)] };
    }
  }

  #power(): Formula {
    const signed = ['-', '+', '!'].includes(this.#token.text);
    const base = this.#unary();
    if (signed && this.#token.text === '**')
      this.#fail("has a sign before the base of '**'", 'Put brackets round the base, or round the power');
    return this.#take('**') ? { name: '**', args: [base, this.#nested(() => this.#power())] } : base;
  }

  #unary(): Formula {
    const sign = this.#take('-', '+', '!');
    if (!sign) return this.#primary();
    const operand = this.#nested(() => this.#unary());
    if (sign === '+') return operand;
    return sign === '-' && typeof operand === 'number'
      ? 0 - operand
      : { name: sign === '-' ? 'negate' : sign, args: [operand] };
  }

  #primary(): Formula {
    const { kind, text } = this.#token;
    if (kind === 'name') return this.#named();
    if (kind === 'number' && !isFinite32(Number(text)))
      this.#fail(`has the number ${show(text)}`, 'Keep numbers within ±3.4e38');
    if (kind !== 'number' && kind !== 'hole' && text !== '(') this.#unexpected("a number, a name or '('");
    this.#next++;
    if (kind !== 'sign') return kind === 'hole' ? { hole: this.#holes++ } : Number(text);
    const inner = this.#conditional();
    this.#expect(')');
    return inner;
  }

  #named(): Formula {
    const token = this.#token;
    const { text: name } = token;
    const [fewest, most] =
      this.vocabulary.get(name) ??
      this.#fail(
        `has the unknown name ${show(name)}`,
        `The nearest is ${show(nearest(name, this.vocabulary.keys())[0])}`,
      );
    const args: Formula[] = [];
    this.#next++;
    if (most === 0) return { name, args };
    this.#expect('(');
    if (this.#token.text !== ')')
      do args.push(this.#conditional());
      while (this.#take(','));
    this.#expect(')');
    if (args.length < fewest || args.length > most) {
      const wanted = fewest === most ? fewest : most === Infinity ? `${fewest} or more` : `${fewest} to ${most}`;
      this.#fail(`gives ${name} ${args.length} arguments`, `Give it ${wanted}`, token);
    }
    return { name, args };
  }

  #unexpected(wanted: string): never {
    const { kind, text } = this.#token;
    this.#fail(kind === 'end' ? 'ends' : `has ${show(text)}`, `It needs ${wanted} there`);
  }

  #fail(fault: string, remedy: string, { at } = this.#token): never {
    const text = this.parts.join(HOLE);
    fail(
      `The formula ${fault} at character ${at + 1}, in ${show(`${text.slice(Math.max(0, at - 24), at)}▸${text.slice(at, at + 24)}`)}. ${remedy}.`,
    );
  }
}

export function parseFormula(parts: readonly string[], vocabulary: Vocabulary): Formula {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  if (length > limits.textLength)
    fail(`This formula has ${length} characters; the limit is ${limits.textLength}. Make it shorter.`);
  return new Parser(parts, vocabulary).whole();
}
