import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { expectClose, forSeeds } from '../../../test/enumeration.ts';
import { randomSchema } from '../../../test/random-schema.ts';
import { example, modelOf, numbersIn, open, posteriorsOf, prm, save } from '../../../test/files.ts';

const ascending = async (model) => numbersIn(await posteriorsOf(model)).sort((a, b) => a - b);

async function exported(model) {
  const { bytes, report } = await save(model, 'probrem.zip');
  const [, xml] = Object.entries(unzipSync(bytes)).find(([path]) => path.endsWith('PRM.xml'));
  return { xml: strFromU8(xml), report: report.join('\n'), back: (await open({ 'project.zip': bytes })).model };
}

test.each([
  ['car', /went into the entity World/],
  ['school', /cannot answer queries that involve MODE/],
  ['machines', /refuse or misread this project, which uses the aggregator COUNT/],
  ['pedigree', /refuse or misread.*optional parents and roles/],
  ['suppliers', /numbered from 0/],
])('%s goes through a ProbReM project, which says what ProbReM cannot hold', async (name, said) => {
  const model = await example(name);
  const { back, report } = await exported(model);
  expectClose(await ascending(back), await ascending(model));
  expect(report).toMatch(said);
});

test('random relational models keep their posteriors', () =>
  forSeeds(60, async (dice) => {
    const model = await modelOf(randomSchema(dice).xml);
    const expected = await ascending(model).catch(() => undefined);
    if (!expected) return;
    const { back, report } = await exported(model);
    if (!report.includes('answers may differ')) expectClose(await ascending(back), expected);
  }));

test('names, keys, relationships and constraints are spelled as ProbReM reads them', async () => {
  const size = '<Attribute name="size" type="Binary"/>';
  const model = await modelOf(
    prm(
      `<Entities><Entity name="Order">${size}</Entity><Entity name="Shop">${size}</Entity></Entities>
      <Relationships><Relationship name="made at" foreign="Order.pk,Shop.pk" type="n:1"/></Relationships>`,
      '<Dependency parent="Shop.size" child="Order.size"/>',
      { 'Order.size': '0.9 0.1 0.2 0.8' },
      { Order: ['order_id', 'x', 'y'], Shop: ['shop_id,size', '7,1'], 'made at': ['order_id,shop_id', 'y,7', 'x,7'] },
    ),
  );
  const { xml, report, back } = await exported(model);
  const names = [...xml.matchAll(/ name="([^"]*)"/g)].map(([, name]) => name);
  expect(names).toEqual(['test', 'Order_', 'size', 'Order_key', 'Shop', 'Shop_size', 'made_at', 'size_size']);
  expect(xml).toContain('constraint="Order_.order__id=made_at.order__id,made_at.shop_id=Shop.shop_id"');
  expect(xml).not.toMatch(/<Relationship [^>]* type=/);
  expect([/ProbReM (cannot|will refuse)/.test(report), back.classes[2].cardinality]).toEqual([false, 'n:1']);
  expectClose((await posteriorsOf(back))['Order_[2].size'][1], 0.8);
});
