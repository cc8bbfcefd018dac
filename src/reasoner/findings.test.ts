import { expect, test } from 'vitest';
import { idOf, modelOf, posteriorsOf, prm } from '../../test/files.ts';
import { finish } from '../engine/work.ts';
import { unroll } from '../formats/networks/unroll.ts';
import { findingOn, retract, setFinding, toggleState } from '../model/edits/findings.ts';

const model = await modelOf(
  prm(
    '<Entities><Entity name="P"><Attribute name="old" type="Binary"/><Attribute name="drug" type="Binary"/></Entity></Entities>',
    '<Dependency parent="P.old" child="P.drug"/>',
    { 'P.old': '0.5 0.5', 'P.drug': '0.8 0.2 0.3 0.7' },
    { P: ['p_id,drug', '1,0', '2,0'] },
  ),
);
const [all, one] = [null, '1'].map((object) => ({ attribute: idOf(model, 'drug'), object }));
const CLAIMS = {
  hide: { kind: 'ignore' },
  see0: { kind: 'state', state: 0 },
  see1: { kind: 'state', state: 1 },
  do0: { kind: 'do', state: 0 },
  do1: { kind: 'do', state: 1 },
};
/** P(drug = 1) and P(old = 1), which tells seeing from doing. */
const OUTCOMES = { hide: [0.45, 0.5], see0: [0, 3 / 11], see1: [1, 7 / 9], do0: [0, 0.5], do1: [1, 0.5] };
/** What holds for P[1]: a row for each claim on the attribute, a column for each on that object. */
const OWN = ['none', 'hide', 'see0', 'see1', 'do0', 'do1'];
const EXPECTED = {
  none: ['see0', 'hide', 'see0', 'see1', 'do0', 'do1'],
  hide: ['hide', 'hide', 'see0', 'see1', 'do0', 'do1'],
  see1: ['see1', 'see1', 'see0', 'see1', 'do0', 'do1'],
  do1: ['do1', 'do1', 'impossible', 'do1', 'do0', 'do1'],
};

function queryOf(...claims) {
  const query = { hide: [], evidence: {}, do: {} };
  for (const [name, claim] of claims) {
    if (claim?.kind === 'ignore') query.hide.push(name);
    else if (claim) query[claim.kind === 'do' ? 'do' : 'evidence'][name] = String(claim.state);
  }
  return query;
}
const stating = (base, subject, claim) => (claim ? setFinding(base, subject, claim) : base);

const combinations = Object.entries(EXPECTED).flatMap(([wide, row]) => row.map((holds, i) => [wide, OWN[i], holds]));

test.each(combinations)('%s on the attribute and %s on one object come to %s', async (wide, own, holds) => {
  const [onAll, onOne] = [
    ['P.drug', CLAIMS[wide]],
    ['P[1].drug', CLAIMS[own]],
  ];
  const edited = stating(stating(model, all, CLAIMS[wide]), one, CLAIMS[own]);
  const ways = [
    [model, queryOf(onAll, onOne)],
    [stating(model, all, CLAIMS[wide]), queryOf(onOne)],
    [edited],
    [{ ...edited, findings: edited.findings.toReversed() }],
    [finish(unroll(edited, []))],
  ];
  for (const way of ways) {
    if (holds === 'impossible') {
      await expect(posteriorsOf(...way)).rejects.toThrow(/impossible.*P\[1\]\.drug = 0.*intervention/);
      continue;
    }
    const found = await posteriorsOf(...way);
    expect([1, 2].flatMap((key) => [found[`P[${key}].drug`][1], found[`P[${key}].old`][1]])).toEqual(
      [...OUTCOMES[holds], ...OUTCOMES[EXPECTED[wide][0]]].map((p) => expect.closeTo(p, 12)),
    );
  }
  if (holds !== 'impossible' && edited.findings.length > 0)
    expect(findingOn(edited.findings, one)).toMatchObject(CLAIMS[holds]);
});

test.each([
  ['attribute', 'attribute'],
  ['attribute', 'object'],
  ['object', 'attribute'],
  ['object', 'object'],
])('a statement on the %s and hiding the %s leave each other alone', async (statedOn, hiddenOn) => {
  const subjects = { attribute: all, object: one };
  for (const claim of ['see1', 'do1']) {
    const stated = setFinding(model, subjects[statedOn], CLAIMS[claim]);
    const ways = [
      setFinding(stated, subjects[hiddenOn], CLAIMS.hide),
      setFinding(setFinding(model, subjects[hiddenOn], CLAIMS.hide), subjects[statedOn], CLAIMS[claim]),
    ];
    for (const both of ways) {
      expect((await posteriorsOf(both))['P[1].old'][1]).toBeCloseTo(OUTCOMES[claim][1], 12);
      expect(retract(both, stated.findings[0]).findings).toEqual([{ ...subjects[hiddenOn], kind: 'ignore' }]);
    }
  }
});

test('pressing a held bar lets it go, whatever holds it', () => {
  const press = (base, ...states) => states.reduce((now, state) => toggleState(now, one, state, 0), base).findings;
  const ignored = [{ ...one, kind: 'ignore' }];
  const treated = setFinding(model, all, CLAIMS.do1);
  expect([press(model, 0), press(model, 0, 1, 1)]).toEqual([ignored, ignored]);
  expect([press(model, 0, 0), press(model, 1, 1), press(model, 0, 1, 0), press(treated, 1)]).toEqual([[], [], [], []]);
  expect(press(treated, 0, 0)).toEqual(treated.findings);
});
