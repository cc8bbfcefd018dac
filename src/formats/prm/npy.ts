import { InputError } from '../../engine/error.ts';
import { encodeText } from '../text/decode.ts';

const MAGIC = '\x93NUMPY';

export const isNpy = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;

/** A NumPy vector or matrix, row by row. */
export function readNpy(bytes: Uint8Array): { values: Float64Array; shape: number[] } {
  if (!isNpy(bytes) || bytes.length < 12) throw new InputError('This is no NumPy .npy file.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = String.fromCharCode(...bytes.subarray(10, Math.min(start, 1000)));
  const [, order, type = ''] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  const shape = /'shape':\s*\(([^)]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const isLittle = order !== '>';
  const readers = new Map<string, (at: number) => number>([
    ['f8', (at) => view.getFloat64(at, isLittle)],
    ['f4', (at) => view.getFloat32(at, isLittle)],
    ['i8', (at) => Number(view.getBigInt64(at, isLittle))],
    ['i4', (at) => view.getInt32(at, isLittle)],
  ]);
  const read = readers.get(type);
  if (!read || shape.length < 1 || shape.length > 2)
    throw new InputError('Only vectors and matrices of 32- or 64-bit numbers can be read.');
  const [rows, columns] = shape.length === 2 ? shape : [1, shape[0]];
  const size = Number(type[1]);
  if (start + rows * columns * size !== bytes.length)
    throw new InputError(`The file's length does not fit a ${rows} by ${columns} matrix.`);
  const isByColumn = /'fortran_order':\s*True/.test(header);
  const values = new Float64Array(rows * columns).map((_, cell) =>
    read(start + size * (isByColumn ? (cell % columns) * rows + Math.floor(cell / columns) : cell)),
  );
  return { values, shape };
}

export function writeNpy(values: Float64Array, columns: number): Uint8Array {
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${values.length / columns}, ${columns}), }`.padEnd(117)}\n`;
  const bytes = new Uint8Array(128 + values.length * 8);
  bytes.set([0x93, ...encodeText('NUMPY'), 1, 0, header.length, 0, ...encodeText(header)]);
  const view = new DataView(bytes.buffer);
  values.forEach((value, cell) => view.setFloat64(128 + cell * 8, value, true));
  return bytes;
}
