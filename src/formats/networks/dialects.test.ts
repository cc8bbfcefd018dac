import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../test/enumeration.ts';
import { modelOf, open, posteriorsOf, save } from '../../../test/files.ts';
import { CHANCE_OF_WET, SAMPLES } from '../../../test/network-files.ts';

const last = ({ attributes }) => attributes.at(-1);

describe('Netica', () => {
  const net = (body) => `bnet n { node a { states = (p, q, r); probs = (0.2, 0.3, 0.5); }; node x { ${body} }; };`;

  test.each([
    ['0, 0, 5, INFINITY', '0, 0.1, INFINITY', ['0', '(0, 5)', '[5, inf]']],
    ['9, 4, 2, 0', '4, 2, 0', ['[4, 9]', '[2, 4)', '[0, 2)']],
  ])('the levels %s take the values %s in turn', async (levels, values, states) => {
    const x = last(
      await modelOf(net(`discrete = FALSE; levels = (${levels}); parents = (a); functable = (${values});`)),
    );
    expect([x.states, x.cpd.outcomes]).toEqual([states, [0, 1, 2]]);
  });

  test('a number falls into a named interval, also after an export', async () => {
    const model = await modelOf(net('discrete = FALSE; states = (low, high); levels = (0, 2, 9); probs = (0.5, 0.5);'));
    for (const format of ['prm.xml', 'net']) {
      const back = await modelOf((await save(model, format)).text);
      expect((await posteriorsOf(back, { evidence: { x: 2 } })).x).toEqual({ low: 0, high: 1 });
    }
  });

  test.each([
    ['("", "b", "b")', ['0', 'b', 'b 2']],
    ['(, , "c")', ['0', '1', 'c']],
    ['("a", , ); numstates = 3', ['a', '1', '2']],
    ['("dry", ""); discrete = FALSE; levels = (0, 1, 2)', ['dry', '[1, 2]']],
    ['("caf\\E9", "a\\\\E9", "\\FF\\FE\\16\\04\\\n\t\t \\00\\\\\\00")', ['café', 'a\\E9', 'Ж \\']],
  ])('the titles %s', async (titles, states) =>
    expect(last(await modelOf(net(`statetitles = ${titles};`))).states).toEqual(states),
  );

  test.each(['((#1), (0.4, 0.6), (#0))', '(#1, (0.4), #0)', '(#1, 0.4, 0.6, #0)'])('the rows %s', async (probs) =>
    expect([...last(await modelOf(net(`states = (s, t); parents = (a); probs = ${probs};`))).cpd.values]).toEqual([
      0, 1, 0.4, 0.6, 1, 0,
    ]),
  );

  test('a disconnected link and a formula beside a table are reported', async () => {
    const { model, report } = await open({
      f: `bnet n { param loose { kind = DISCONNECTED; states = (p, q); };
        node x { states = (s, t); parents = (loose); probs = (1, 0, 0.5, 0.5); equation = "x () = s"; }; };`,
    });
    expect([(await posteriorsOf(model)).x.s, last(model).note]).toEqual([0.75, 'Formula: x () = s']);
    expect(report).toEqual([expect.stringMatching(/^Disconnected.*: loose/), expect.stringMatching(/formula.*: x\.$/)]);
  });
});

describe('Hugin', () => {
  const net = (node, potential) => `net {} node x { states = ("a" "b"); ${node} } potential (x) { ${potential} }`;

  test('labelled intervals keep their bounds, and a number of rounding size is 0', async () => {
    const model = await modelOf(net('subtype = interval; state_values = (0 0 infinity);', 'data = (-1e-17 1);'));
    expect(last(model)).toMatchObject({ states: ['a', 'b'], ticks: [0, 0, Infinity] });
    expect([...last(model).cpd.values]).toEqual([0, 1]);
    await expect(modelOf(net('', 'data = (-1e-9 1);'))).rejects.toThrow('negative');
  });

  test('a formula beside a table is reported, and an empty one is not', async () => {
    const reportOf = async (formula) => (await open({ f: net('', `model_data = (${formula}); data = (1 0);`) })).report;
    expect([await reportOf('Distribution (1, 3)'), await reportOf(' ')]).toEqual([
      [expect.stringMatching(/formula.*x/)],
      [],
    ]);
  });

  test('temporal clones open as the past of the first slice', async () => {
    const { model, report } = await open({
      f: `class c { inputs = (); temporal before : x { label = "Before"; } node x { states = ("a" "b"); }
        potential (before) { data = (0.9 0.1); } potential (x | before) { data = ((0.5 0.5) (0 1)); } }`,
    });
    expectClose((await posteriorsOf(model)).x.a, 0.45);
    expect(report.join()).toMatch(/first slice.*before/);
  });
});

test('GeNIe’s DSL keeps its text, truth tables and noisy-MAX', async () => {
  const { model, report } = await open({ f: SAMPLES.dsl });
  const { dry, mud } = await posteriorsOf(model);
  expectClose([dry.no, mud.deep], [CHANCE_OF_WET, 0.1 + 0.9 * 0.5 * CHANCE_OF_WET]);
  expect([model.note, model.notes[0].text, model.attributes[2].label]).toEqual([
    'a long line\nand more',
    'A note',
    'Wet grass',
  ]);
  expect(report.join()).toContain('utility nodes, and left out: joy');
});

test('only aGrUM’s own comments turn a UAI table round, and the report says which order was read', async () => {
  const agrum = await open({ f: SAMPLES.agrumUai });
  const commented = await open({ f: SAMPLES.uai.replace(/^(1 \d|3 0 1 2)$/gm, '$1 # a scope') });
  expect(last(agrum.model).cpd.values).toEqual(last(commented.model).cpd.values);
  expect([last(agrum.model).label, agrum.report[0], commented.report[0]]).toEqual([
    'wet',
    expect.stringContaining("in aGrUM's order"),
    expect.stringContaining("in UAI's own order"),
  ]);
});
