import { expect, test } from 'vitest';
import { modelOf, open, save } from '../../test/files.ts';
import { FORMATS, formatsWhere } from './formats.ts';
import { FEATURES } from './keeps.ts';

const plain = await modelOf(`<PRM name="all" version="2"><RelationalSchema><Variables>
  <Attribute name="heat" type="Discretized" ticks="0,10,20" label="Heat of the day" x="0" y="0"/>
  <Attribute name="leak" type="Binary" x="300" y="0"/>
  <Attribute name="alarm" type="Binary" x="0" y="200"/>
  </Variables></RelationalSchema>
  <DependencyStructure><Dependency parent="leak" child="alarm"/></DependencyStructure>
  <LocalDistributions><LocalDistribution attribute="leak"><TabularCPD>0.9 0.1</TabularCPD></LocalDistribution></LocalDistributions></PRM>`);
const [, leak, alarm] = plain.attributes;
const noisy = {
  kind: 'noisyMax',
  order: [0, 1],
  leak: [1, 0],
  effects: { [plain.dependencies[0].id]: [1, 0, 0.2, 0.8] },
};
const EVERYTHING = {
  ...plain,
  attributes: plain.attributes.with(2, { ...alarm, cpd: noisy }),
  findings: [{ attribute: leak.id, object: null, kind: 'state', state: 1 }],
  notes: [{ id: 'note', text: 'Mind the gap' }],
  fragments: [{ id: 'part', name: 'Part', attributes: [leak.id], locals: {} }],
  layout: { ...plain.layout, note: { x: 300, y: 200 } },
};

const isWritten = (keeping) => ['yes', 'for Relata', 'observed states', 'one set'].includes(keeping);
const features = Object.entries(FEATURES).filter(([, { loss }]) => loss);

test.each(formatsWhere(({ write, keeps }) => write && keeps))(
  '%s brings back what it says it keeps, and reports the rest',
  async (id) => {
    const { files, report } = await save(EVERYTHING, id);
    const back = (await open(Object.fromEntries(files.map(({ path, bytes }) => [`all.${id}${path}`, bytes])))).model;
    for (const [key, { loss }] of features) {
      const isKept = isWritten(FORMATS[id].keeps[key]);
      expect(loss(EVERYTHING), key).toBeTruthy();
      expect({ key, isBack: Boolean(loss(back)), isReported: report.includes(loss(EVERYTHING)) }).toEqual({
        key,
        isBack: isKept,
        isReported: !isKept,
      });
    }
  },
);
