import { gzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { diceOf, expectClose, forSeeds } from '../../../test/enumeration.ts';
import { InputError } from '../../engine/error.ts';
import { canvasBoxes, overlaps } from '../../diagram/geometry.ts';
import { isWholeModel } from '../../model/integrity.ts';
import { answerQuery } from '../../reasoner/answer.ts';
import { example, idOf, modelOf, open, posteriorsOf, save } from '../../../test/files.ts';
import { CHANCE_OF_WET, ENCODINGS, SAMPLES } from '../../../test/network-files.ts';

describe.each(Object.entries(SAMPLES))('%s', (_, text) => {
  test('is told from its content, and gives the right number', async () => {
    const posteriors = await posteriorsOf(await modelOf(text, 'misleading.xml'));
    expectClose(posteriors.wet?.yes ?? posteriors[2][1], CHANCE_OF_WET);
  });

  test.each([...Object.entries(ENCODINGS), ['gzip', (plain) => gzipSync(Buffer.from(plain))]])(
    'is the same saved as %s',
    async (__, encode) => {
      expect((await save(await modelOf(encode(text)), 'prm.xml')).text).toBe(
        (await save(await modelOf(text), 'prm.xml')).text,
      );
    },
  );
});

test('XDSL keeps labels, comments, cases, noisy-MAX and its arrangement, and reports the rest', async () => {
  const { model, report } = await open({ 'a.xdsl': SAMPLES.xdsl });
  const [rain, hose, wet, dry, mud] = model.attributes;
  expect([model.name, wet.label, wet.note, dry.cpd.kind, mud.cpd.kind, model.notes[0].text]).toEqual([
    'Gärten',
    'Gräser naß',
    'one\ntwo',
    'deterministic',
    'noisyMax',
    'A note',
  ]);
  expect([model.findings, model.scenarios[0].findings]).toEqual([
    [],
    [{ attribute: rain.id, object: null, kind: 'state', state: 1 }],
  ]);
  const posteriors = await posteriorsOf(model);
  expectClose(
    [posteriors.dry.no, posteriors.mud.deep, posteriors.mow.now],
    [CHANCE_OF_WET, 0.1 + 0.9 * 0.5 * CHANCE_OF_WET, 0.5],
  );
  expect(report.join('\n')).toMatch(
    /Submodels.*utility nodes, and left out: joy.*Decision nodes.*mow.*switched off: Storm/s,
  );
  const boxes = canvasBoxes(model);
  expect([
    boxes.get(rain.id).x < boxes.get(hose.id).x,
    boxes.get(rain.id).y < boxes.get(wet.id).y,
    boxes.get(wet.id).y < boxes.get(dry.id).y,
  ]).toEqual([true, true, true]);
  expect([...boxes.values()].filter((a, _, all) => all.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
});

test('Hugin and Netica files keep what they can', async () => {
  const hugin = await open({ a: SAMPLES.net });
  const [rain, hose, wet] = hugin.model.attributes;
  expect([rain.label, hose.states, wet.note, hugin.model.layout[rain.id].y < hugin.model.layout[wet.id].y]).toEqual([
    'Rain "today"',
    ['false', 'true'],
    '50% of\nthe lawn',
    true,
  ]);
  expect(hugin.report.join()).toContain('continuous nodes, and left out: depth');
  const { model, report } = await open({ a: SAMPLES.dne });
  expect([
    model.attributes[1].ticks,
    model.attributes[2].note,
    model.attributes[3].cpd.outcomes,
    model.scenarios[0].findings[0].attribute,
  ]).toEqual([[0, 1, Infinity], 'a long line', [1, 0], idOf(model, 'rain')]);
  expect(report.join()).toContain('utility');
});

test('a dynamic network opens as its first slice', async () => {
  const xdsl = await open({
    a: SAMPLES.xdsl.replace('<cases>', '<dynamic numslices="3"><cpt id="rain" order="1"/></dynamic><cases>'),
  });
  const dne = await open({
    a: 'bnet b { node x { states = (a, b); parents = (x); delays = ((1)); probs = ((0.9, 0.1), (0.3, 0.7)); }; };',
  });
  expect([xdsl.report.join(), dne.report.join()]).toEqual([
    expect.stringContaining('dynamic'),
    expect.stringContaining('dynamic'),
  ]);
  expectClose(dne.model.attributes[0].cpd.values, [0.6, 0.4]);
});

test.each(['2 0 1 2 0', '1\n2 0 1 2 0'])('UAI evidence %j becomes a scenario', async (evidence) => {
  const { model } = await open({ 'a.uai': SAMPLES.uai, 'a.uai.evid': evidence });
  expect(model.scenarios[0].findings.map(({ attribute, state }) => [attribute, state])).toEqual([
    [idOf(model, '0'), 1],
    [idOf(model, '2'), 0],
  ]);
});

test.each([
  [SAMPLES.bif.replace('0.3, 0.7', '0.3, oops'), /^f, line 3: expected a number but found "oops"/],
  [SAMPLES.bif.replace('default 0.9 0.1;', ''), /line 3: the table of wet lacks the row \(no, off\)/],
  [SAMPLES.bif.replace('(yes, off)', '(yes, of)'), /line 3: hose has no state "of"/],
  [SAMPLES.bif.replace('0.7, 0.3', '-0.7, 0.3'), /line 7: .*rain holds a negative number/],
  [SAMPLES.bif.replace('( rain )', '( rain | wet )').replace('table 0.7', 'default 0.7'), /line \d: There is a cycle/],
  [SAMPLES.bifTable.slice(0, -12), /line 7: the file ends/],
  [SAMPLES.xmlbif.replace('0.6 0.4', '0.6'), /line 9: the table of hose needs 2 numbers, but has 1/],
  [SAMPLES.xmlbif.replace('<FOR>hose</FOR>', '<FOR>hose'), /line 9: <FOR> is still open/],
  [SAMPLES.net.replace('(wet | rain hose)', '(wet | rain pipe)'), /line 8: there is no variable "pipe"/],
  [SAMPLES.uai.replace('BAYES', 'MARKOV'), /Markov network/],
  ['<smile><nodes><equation id="e"/></nodes></smile>', /no discrete variable.*equation/],
  ['<PRM version="99"><Anything/></PRM>', /version 99 of Relata's format/],
  ['hello', /line 1: this is not the start of a format/],
  ['', /is empty/],
])('a damaged file is refused with the place and the cause (%#)', (text, message) =>
  expect(open({ f: text })).rejects.toThrow(message),
);

describe('limits', () => {
  const wide = Array.from({ length: 40 }, (_, i) => `v${i}`);
  const dice = diceOf(1);
  const noise = Uint8Array.from({ length: 600_000 }, () => dice.below(256));
  const claiming = (bytes, at) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from([0, 0, 0, 0x20]), bytes.subarray(at + 4)]);
  const zip = Buffer.from(zipSync({ 'a.bif': noise }));
  const gzip = gzipSync(noise);
  test.each([
    ['nested elements', `<BIF>${'<a>'.repeat(1e5)}`, /nested more than 100/],
    ['nested brackets', `net {} node a { states = ${'('.repeat(1e5)}`, /nested more than 100/],
    ['nested blocks', `bnet a { ${'user u {'.repeat(1e5)}`, /nested more than 100/],
    [
      'a huge table from one default row',
      `${wide.map((name) => `variable ${name} { type discrete [2] { a, b }; }`).join('\n')} probability (${wide}) { default 1 0; }`,
      /limit is 16,777,216/,
    ],
    [
      'a huge range',
      '<PRM><RelationalSchema><Variables><Attribute name="a" type="Integer" description="1,999999999"/></Variables></RelationalSchema></PRM>',
      /more than 10000 states/,
    ],
    ['a gzip file that unpacks too large', claiming(gzip, gzip.length - 4), /unpacks to more than/],
    [
      'a gzip file that understates its size',
      Buffer.concat([gzipSync(new Uint8Array(2 ** 25)).subarray(0, -4), Buffer.from([9, 0, 0, 0])]),
      /damaged/,
    ],
    ['a gzip file with a wrong checksum', claiming(gzip, gzip.length - 8), /damaged/],
    ['a zip file that unpacks too large', claiming(zip, zip.indexOf('PK\x01\x02') + 24), /unpacks to more than/],
    [
      'an external entity',
      '<!DOCTYPE BIF [<!ENTITY x SYSTEM "package.json">]><BIF><NETWORK><NAME>&x;</NAME></NETWORK></BIF>',
      /undefined entity/,
    ],
  ])('refuse %s', (_, content, message) => expect(open({ f: content })).rejects.toThrow(message));
});

test('no mutation of any sample crashes or hangs a reader', async () => {
  const own = await Promise.all(
    ['school', 'car', 'machines', 'suppliers'].map(async (name) => (await save(await example(name), 'prm.xml')).text),
  );
  const binary = await Promise.all(
    ['sqlite', 'probrem.zip', 'csv.zip'].map(async (format) => (await save(await example('school'), format)).bytes),
  );
  const current = await example('school');
  const csv = 'student_id,ability,award\nAna,"low",\nBen,,no\n';
  const seeds = [
    ...[...Object.values(SAMPLES), ...own, csv].map((text) => Buffer.from(text)),
    ...binary,
    gzipSync(Buffer.from(SAMPLES.bif)),
  ];
  const splinters = [
    '',
    '(',
    ')',
    '{',
    '}',
    '"',
    '<',
    '>',
    ';',
    ',',
    '|',
    '=',
    '-1',
    '0',
    '1e999',
    '99999999999',
    '\\',
    '/*',
    '&',
    '\0',
    '__proto__',
    '\n',
    '.',
    ':',
  ];
  let refused = 0;
  await forSeeds(6000, async (dice) => {
    let bytes = Buffer.from(dice.pick(seeds));
    for (let i = 1 + dice.below(3); i > 0; i--) {
      const [at, from] = [dice.below(bytes.length), dice.below(bytes.length)];
      const inserted =
        dice.random() < 0.7 ? Buffer.from(dice.pick(splinters)) : bytes.subarray(from, from + dice.below(60));
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        inserted,
        bytes.subarray(at + dice.pick([0, 1, inserted.length, dice.below(30), dice.random() < 0.2 ? bytes.length : 0])),
      ]);
    }
    try {
      const { model } = await open({ 'Student.csv': bytes }, { current });
      expect(isWholeModel(model)).toBe(true);
      await answerQuery(model, { method: 'exact' });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  });
  expect(refused > 1000 && refused < 5700).toBe(true);
});
