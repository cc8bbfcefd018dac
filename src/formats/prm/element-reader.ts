import { InputError } from '../../engine/error.ts';
import type { ElementReader } from '../../model/markup.ts';
import { atLine, inFile } from '../errors.ts';
import { checkNumbers } from '../networks/spec.ts';
import { boundAt, numberAt, parseNumbers } from '../text/scanner.ts';
import { attributeOf, childrenNamed, required, type XmlElement } from '../text/xml.ts';
import { readNpy } from './npy.ts';

export const flagOf = (element: XmlElement, name: string): boolean =>
  /^(1|t|true)$/i.test(attributeOf(element, name)?.trim() ?? '');

/** What a program leaves of 0 when it subtracts the rest of a row from 1. */
const zeroIfRounding = (value: number): number => (value < 0 && value > -1e-12 ? 0 : value);

export function checkedNumbers(element: XmlElement, name: string, count: number): number[] {
  const numbers = parseNumbers(element.text, element.line).map(zeroIfRounding);
  atLine(element.line, () => checkNumbers(name, numbers, count));
  return numbers;
}

/** An element as the model's kinds read it. `readFile` gives the files that it may name. */
export function readerOf(element: XmlElement, readFile?: (path: string) => Uint8Array): ElementReader {
  const { line } = element;
  return {
    optional: (name) => attributeOf(element, name),
    required: (name) => required(element, name),
    flag: (name) => flagOf(element, name),
    children: (name) => childrenNamed(element, name).map((child) => readerOf(child, readFile)),
    number: (text) => numberAt(text, line),
    bound: (text) => boundAt(text, line),
    numbers: () => parseNumbers(element.text, line),
    probabilities: (owner, count) => checkedNumbers(element, owner, count),
    matrix(owner, rows, width) {
      const path = attributeOf(element, 'file');
      if (path === undefined || !readFile) return new Float64Array(checkedNumbers(element, owner, rows * width));
      const bytes = readFile(path);
      return inFile(path, () => readMatrix(bytes, owner, rows, width));
    },
    within: (read) => atLine(line, read),
  };
}

function readMatrix(bytes: Uint8Array, owner: string, rows: number, width: number): Float64Array {
  const { values: written, shape } = readNpy(bytes);
  const values = written.map(zeroIfRounding);
  checkNumbers(owner, values, rows * width);
  if (shape.length === 2 && rows > 1 && shape[1] !== width)
    throw new InputError(`the table of ${owner} needs ${width} columns, but has ${shape[1]}.`);
  return values;
}
