import type { ReadModel } from '../format.ts';
import type { SourceFile } from '../project.ts';
import { modelTextOf, stemOf } from '../source-file.ts';
import { modelOfNetwork, type NetworkSpec } from './spec.ts';

/** Makes a format's `read` from a parser of its text. */
export function networkReader(parse: (text: string) => NetworkSpec): (file: SourceFile) => ReadModel {
  return (file) => {
    const report: string[] = [];
    const spec = parse(modelTextOf(file, report));
    const name = /^(unknown|)$/.test(spec.name) ? stemOf(file.path) : spec.name;
    return modelOfNetwork({ ...spec, name, report: [...report, ...(spec.report ?? [])] });
  };
}
