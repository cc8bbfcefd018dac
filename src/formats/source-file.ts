import { InputError, listOf } from '../engine/error.ts';
import { baseName } from './errors.ts';
import type { SourceFile } from './project.ts';
import { decodeText, isBlankText } from './text/decode.ts';

export const stemOf = (path: string): string => baseName(path).replace(/(\.prm)?\.[^.]*$/i, '');

export const namesOf = (files: readonly SourceFile[]): string =>
  listOf(
    files.map(({ path }) => baseName(path)),
    6,
  );

export function textOf({ path, bytes }: SourceFile, report: string[]): string {
  const { text, isGuessed } = decodeText(bytes);
  if (isGuessed)
    report.push(
      `${baseName(path)} is not UTF-8, and was read as Windows-1252 (Latin-1). If letters look wrong, save it as UTF-8.`,
    );
  return text;
}

export function modelTextOf(file: SourceFile, report: string[]): string {
  const text = textOf(file, report);
  if (isBlankText(text)) throw new InputError('The file is empty.');
  return text;
}
