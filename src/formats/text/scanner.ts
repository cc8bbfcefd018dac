import { parseDecimal } from '../../engine/tensor/variable.ts';
import { LIMITS } from '../../model/limits.ts';
import { excerpt, LineError } from '../errors.ts';

export interface Dialect {
  /** Starts a comment that runs to the end of the line. C's block comments come with `//`. */
  readonly comment?: '//' | '%' | '#';
  /** The characters, beside white space, that end a bare word. */
  readonly punctuation: string;
  /** Reads what stands between quotation marks, if the format has escapes of its own. */
  readonly unescape?: (raw: string) => string;
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPACE = 0x20;
const STAR = 0x2a;
const COMMA = 0x2c;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const NINE = 0x39;
const NOTHING_COUNTED = { start: 0, end: -1, line: -1 };

/** Reads words, strings and numbers in place. Files of megabytes are mostly numbers, so those make no strings. */
export class Scanner {
  position = 0;
  private readonly isStop = new Uint8Array(128).fill(1, 0, SPACE + 1);
  private readonly commentStart: number;
  /** The last line that was asked for, so that no stretch of text is searched twice. */
  private counted = NOTHING_COUNTED;

  constructor(
    readonly text: string,
    private readonly dialect: Dialect,
    private readonly firstLine = 1,
  ) {
    for (const character of dialect.punctuation) this.isStop[character.charCodeAt(0)] = 1;
    this.commentStart = dialect.comment?.charCodeAt(0) ?? -1;
  }

  /** The line of the next token. */
  get line(): number {
    this.skipBlanks();
    if (this.counted.start > this.position) this.counted = NOTHING_COUNTED;
    let { start, end, line } = this.counted;
    for (; end < this.position; line++) {
      start = end + 1;
      end = this.text.indexOf('\n', start);
      if (end < 0) end = this.text.length;
    }
    this.counted = { start, end, line };
    return this.firstLine + line;
  }

  get isAtEnd(): boolean {
    return this.peek() === '';
  }

  /** The next token's first character, or '' at the end. */
  peek(): string {
    this.skipBlanks();
    return this.text.charAt(this.position);
  }

  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  expect(character: string): void {
    if (!this.accept(character)) throw this.unexpected(`"${character}"`);
  }

  unexpected(wanted: string): LineError {
    if (this.isAtEnd) return new LineError(this.line, `the file ends where ${wanted} should follow.`);
    const found = this.text.slice(this.position, Math.max(this.position + 1, this.wordEnd()));
    return new LineError(this.line, `expected ${wanted} but found "${excerpt(found)}".`);
  }

  /** A bare word or a quoted string. */
  word(wanted = 'a name'): string {
    if (this.peek() === '"') return this.quoted();
    const end = this.wordEnd();
    if (end === this.position) throw this.unexpected(wanted);
    return this.text.slice(this.position, (this.position = end));
  }

  /** Gives what a sticky pattern matches here, and moves past it. */
  match(pattern: RegExp): RegExpExecArray | null {
    this.skipBlanks();
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text);
    if (found) this.position = pattern.lastIndex;
    return found;
  }

  /** What follows the last token on its line, comments too. It is not consumed. */
  restOfLine(): string {
    return this.text.slice(this.position, this.position + 500).split('\n', 1)[0];
  }

  number(): number {
    this.skipBlanks();
    const { text } = this;
    let at = this.position;
    let digits = 0;
    let point = -1;
    let code = text.charCodeAt(at);
    for (; (code >= ZERO && code <= NINE) || (code === POINT && point < 0); code = text.charCodeAt(++at)) {
      if (code === POINT) point = at;
      else digits = digits * 10 + (code - ZERO);
    }
    const length = at - this.position - (point < 0 ? 0 : 1);
    // Up to 15 digits and their power of ten are both exact, so one division rounds correctly.
    if (length > 0 && length <= 15 && this.isStop[code] === 1) {
      this.position = at;
      return point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
    }
    const end = this.wordEnd();
    const value = parseDecimal(text.slice(this.position, end));
    if (!Number.isFinite(value)) throw this.unexpected('a number');
    this.position = end;
    return value;
  }

  /** Numbers, with or without commas, up to and past `closer`; '' reads to the end. */
  numbers(closer: string): number[] {
    const into: number[] = [];
    const code = closer === '' ? NaN : closer.charCodeAt(0);
    for (;;) {
      this.skipBlanks();
      const next = this.text.charCodeAt(this.position);
      if (next === code || (closer === '' && this.position >= this.text.length)) break;
      if (next === COMMA) this.position++;
      else if (into.push(this.number()) > LIMITS.tableCells)
        throw new LineError(this.line, `a table has more than ${LIMITS.tableCells} numbers.`);
    }
    this.position += closer.length;
    return into;
  }

  private quoted(): string {
    const { text } = this;
    let end = this.position + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) throw new LineError(this.line, 'a quotation mark is never closed.');
    return (this.dialect.unescape ?? unescapeString)(text.slice(this.position + 1, (this.position = end + 1) - 1));
  }

  private wordEnd(): number {
    const { text, isStop } = this;
    let end = this.position;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (isStop[code] === 1 || code === 0xa0 || (code === this.commentStart && this.startsComment(end))) break;
    }
    return end;
  }

  private startsComment(at: number): boolean {
    const next = this.text.charCodeAt(at + 1);
    return this.dialect.comment !== '//' || next === SLASH || next === STAR;
  }

  private skipBlanks(): void {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(this.position);
      if (code <= SPACE || code === 0xa0) this.position++;
      else if (code === this.commentStart && this.startsComment(this.position)) {
        const closer = code === SLASH && text.charCodeAt(this.position + 1) === STAR ? '*/' : '\n';
        const end = text.indexOf(closer, this.position + closer.length);
        if (end < 0 && closer === '*/')
          throw new LineError(
            this.firstLine + text.slice(0, this.position).split('\n').length - 1,
            'a comment is never closed.',
          );
        this.position = end < 0 ? text.length : end + closer.length;
      } else return;
    }
  }
}

export function unescapeString(text: string): string {
  return text.replace(/\\(?:\n[ \t]*|[n"\\])/g, (escape) =>
    escape[1] === '\n' ? '' : escape[1] === 'n' ? '\n' : escape[1],
  );
}

export const quoteString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/\r\n?|\n/g, '\\n')}"`;

export function parseNumbers(text: string, line: number): number[] {
  return new Scanner(text, { comment: '//', punctuation: ',' }, line).numbers('');
}

/** A word or string, or a list of values in round brackets. */
export type Nested = string | Nested[];

/** With `keepsGaps`, an item that is left out between commas is read as ''. */
export function readNested(scanner: Scanner, keepsGaps = false, depth = 0): Nested {
  if (!scanner.accept('(')) return scanner.word('a value');
  if (depth >= LIMITS.nesting)
    throw new LineError(scanner.line, `brackets are nested more than ${LIMITS.nesting} deep.`);
  const items: Nested[] = [];
  for (let commas = 0; !scanner.accept(')');) {
    if (!scanner.accept(',')) items.push(readNested(scanner, keepsGaps, depth + 1));
    else if (keepsGaps && ++commas > items.length) items.push('');
  }
  return items;
}

export function leavesOf(value: Nested | undefined): string[] {
  return value === undefined ? [] : (([value] as unknown[]).flat(Infinity) as string[]);
}

export function numberAt(text: string, line: number): number {
  const value = parseDecimal(text);
  if (!Number.isFinite(value)) throw new LineError(line, `expected a number but found "${excerpt(text)}".`);
  return value;
}

/** Reads a bound, which may be infinite. */
export function boundAt(text: string, line: number): number {
  return /^[+-]?inf(inity)?$/i.test(text) ? (text.startsWith('-') ? -Infinity : Infinity) : numberAt(text, line);
}
