import { InputError } from '../engine/error.ts';
import { foreignFormatOf, type KnownFile } from './detect.ts';
import { baseName, inFile } from './errors.ts';
import { OPENED_FORMATS } from './listing.ts';
import { namesOf } from './source-file.ts';
import { decodeText, isBlankText } from './text/decode.ts';
import { parseXml } from './text/xml.ts';

const READ = OPENED_FORMATS.join(', ');

/** Why files that hold neither a model nor data cannot be opened. */
export function unusable(files: readonly KnownFile[]): InputError {
  if (files.length === 0) return new InputError('There is no file to open.');
  if (files.some(({ kind }) => kind !== 'unknown'))
    return new InputError(
      `${namesOf(files)} cannot be opened without the model file. Open them together, or the whole folder.`,
    );
  const file = files.find((candidate) => candidate.bytes.length > 0 && foreignFormatOf(candidate)) ?? files[0];
  const { path, bytes } = file;
  const name = baseName(path);
  const start = new TextDecoder().decode(bytes.subarray(0, 4096));
  if (isBlankText(start) && isBlankText(new TextDecoder().decode(bytes))) return new InputError(`${name} is empty.`);
  const foreign = foreignFormatOf(file);
  if (foreign) return new InputError(`${name} is ${foreign.what}, which Relata does not read. ${foreign.advice}`);
  if (start.trimStart().startsWith('<')) {
    const root = inFile(path, () => parseXml(decodeText(bytes).text));
    return new InputError(
      `${name} is XML with the root <${root.name}>, which is no format that Relata reads (${READ}).`,
    );
  }
  if (start.includes('\0') && !/^(\ufffd{2}|[^\0]\0[^\0]\0)/.test(start))
    return new InputError(`${name} is a binary file, of no format that Relata reads (${READ}).`);
  return new InputError(`${name}, line 1: this is not the start of a format that Relata reads (${READ}).`);
}
