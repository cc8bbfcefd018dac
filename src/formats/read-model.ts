import { InputError } from '../engine/error.ts';
import type { ModelFormat } from './detect.ts';
import { readBif } from './networks/bif.ts';
import { readDsl } from './networks/dsl.ts';
import { readHugin } from './networks/hugin.ts';
import { readNetica } from './networks/netica.ts';
import { modelOfNetwork, type Imported } from './networks/spec.ts';
import { readUai } from './networks/uai.ts';
import { readXdsl } from './networks/xdsl-read.ts';
import { readXmlbif } from './networks/xmlbif.ts';
import { readPrm } from './prm/read.ts';
import type { Project, SourceFile } from './project.ts';
import { stemOf, textOf } from './source-file.ts';
import { isBlankText } from './text/decode.ts';
import { attributeOf, parseXml } from './text/xml.ts';

export function readModel(
  file: SourceFile & { kind: ModelFormat },
  project: Project,
): Imported & { dataInterface?: string } {
  const report: string[] = [];
  const text = textOf(file, report);
  if (isBlankText(text)) throw new InputError('The file is empty.');
  if (file.kind === 'prm') {
    const root = parseXml(text);
    const imported = readPrm(root, project);
    return {
      model: imported.model,
      report: [...report, ...imported.report],
      dataInterface: attributeOf(root, 'datainterface'),
    };
  }
  const readers = {
    bif: readBif,
    net: readHugin,
    dne: readNetica,
    uai: readUai,
    dsl: readDsl,
    xmlbif: readXmlbif,
    xdsl: () => readXdsl(parseXml(text)),
  };
  const spec = readers[file.kind](text);
  const name = /^(unknown|)$/.test(spec.name) ? stemOf(file.path) : spec.name;
  return modelOfNetwork({ ...spec, name, report: [...report, ...(spec.report ?? [])] });
}
