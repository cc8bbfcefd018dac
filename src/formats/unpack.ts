import { InputError } from '../engine/error.ts';
import { damaged, gunzip, isGzip, isZip, listZip, unzip } from './archives.ts';
import { inFile } from './errors.ts';
import { checkFileSize } from './file-size.ts';
import { foreignByName } from './foreign.ts';
import type { SourceFile } from './project.ts';

/** Workbooks and documents are zip archives too, and are known by these parts. */
const OFFICE_PARTS = ['[Content_Types].xml', 'mimetype'];

/** Opens gzip files and zip archives, one level deep, and leaves out the files that systems hide in folders. */
export function unpack(files: readonly SourceFile[]): SourceFile[] {
  const opened = files.flatMap(unpackOne);
  return opened.length === 1
    ? opened
    : opened.filter(({ path }) => !/(^|\/)(\.[^./]|__MACOSX\/|Thumbs\.db$)/.test(path));
}

function unpackOne(file: SourceFile): SourceFile[] {
  const { path, bytes } = file;
  checkFileSize(path, bytes.length);
  if (foreignByName(path)) return [file];
  return inFile(path, () => {
    try {
      if (isGzip(bytes)) return [{ path: path.replace(/\.gz$/i, ''), bytes: gunzip(bytes) }];
      if (!isZip(bytes)) return [file];
      const names = listZip(bytes);
      return names.some((name) => OFFICE_PARTS.includes(name)) ? [file] : unzip(bytes, names);
    } catch (error) {
      throw error instanceof InputError ? error : damaged();
    }
  });
}
