import { InputError } from '../engine/error.ts';
import type { KnownFile } from './detect.ts';
import { baseName, inFile } from './errors.ts';
import { namesOf } from './source-file.ts';
import { decodeText } from './text/decode.ts';
import { parseXml } from './text/xml.ts';

/** Why files that hold neither a model nor data cannot be opened. */
export function unusable(files: readonly KnownFile[]): InputError {
  if (files.length === 0) return new InputError('There is no file to open.');
  const [{ path, bytes }] = files;
  if (bytes.length === 0) return new InputError(`${baseName(path)} is empty.`);
  if (files.some(({ kind }) => kind !== 'unknown'))
    return new InputError(
      `${namesOf(files)} cannot be opened without the model file. Open them together, or the whole folder.`,
    );
  if (/\.neta$/i.test(path))
    return new InputError(`${baseName(path)} is in Netica's binary format. Save it from Netica as .dne.`);
  if (/\.xml$/i.test(path)) inFile(path, () => parseXml(decodeText(bytes).text));
  return new InputError(
    `${baseName(path)}, line 1: this is not the start of a format that Relata reads (its own XML, ProbReM, XMLBIF, XDSL, BIF, NET, DNE, UAI, CSV or SQLite).`,
  );
}
