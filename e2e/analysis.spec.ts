import { expect, test } from './editor.ts';
import { expectPosterior, chance, GARDEN, NAMES, TABLES, worlds } from './garden.ts';

test.beforeEach(({ editor }) => editor.open({ garden: GARDEN }, 'garden'));

async function fromMenu(editor, name, ...items) {
  await editor.title(name).click({ button: 'right' });
  await editor.pick(...items);
}

const valuesIn = (list) =>
  list
    .locator('[data-value]')
    .evaluateAll((items) => items.map(({ dataset }) => [dataset.name, Number(dataset.value)]));
const closeTo = (pairs, digits = 9) => pairs.map(([name, value]) => [name, expect.closeTo(value, digits)]);

test('each kind of finding has its own look and its own numbers', async ({ editor, page }) => {
  const look = () => editor.node('wet').locator('.is-finding');
  const submit = async (item, fill) => {
    await fromMenu(editor, 'wet', item);
    await fill(page.getByRole('dialog'));
    await editor.button('Apply').click();
  };
  await fromMenu(editor, 'wet', 'Observe', '1');
  await expectPosterior(editor, 'rain', (w) => w.wet);
  await expect(look()).toHaveAccessibleName('Observed');
  await expect(editor.bar('rain', '1').locator('.bar-tick')).toHaveAttribute('style', /left: 45%|left: 44\.9999/);

  await submit('Give likelihoods…', (dialog) => dialog.getByLabel('0').fill('0,25'));
  await expectPosterior(editor, 'rain', (w) => (w.wet ? 1 : 0.25));
  await expect(look()).toHaveAccessibleName('Likelihoods given');

  await submit('Rule states out…', (dialog) => dialog.getByLabel('1').check());
  await expectPosterior(editor, 'rain', (w) => !w.wet);
  await expect(editor.bar('wet', '1')).toHaveClass(/is-excluded/);

  await submit('Give a number or a range…', (dialog) => dialog.getByLabel('At least').fill('0.5'));
  await expectPosterior(editor, 'rain', (w) => w.wet);
  await expect(look()).toHaveAccessibleName('Range given');

  await fromMenu(editor, 'wet', 'Intervene', '1');
  await editor.expectChance('rain', '1', 0.45);
  await editor.expectChance('slip', '1', 0.6);
  await expect(page.locator('.route.is-cut')).toHaveCount(2);
});

test('a number falls into its interval, and a whole column can be ignored', async ({ editor, page }) => {
  await editor.example('Machines');
  await fromMenu(editor, 'Machine.age', 'Give a number or a range…');
  await page.getByLabel('Exactly').fill('5');
  await page.keyboard.press('Enter');
  await editor.expectChance('Machine[press 1].age', '[3, 8)', 1);
  for (const name of ['Machine.age', 'Machine.failed', 'Machine.noise', 'Site.output', 'Site.cooling'])
    await fromMenu(editor, name, `Ignore the whole ${name.split('.')[1]} column`);
  await editor.expectChance('heatwave', 'yes', 0.15);
});

test('impossible evidence marks the findings that conflict, and offers to retract one', async ({ editor, page }) => {
  for (const [name, state] of [
    ['season', '1'],
    ['wet', '0'],
    ['slip', '1'],
  ])
    await editor.bar(name, state).click();
  await expect(page.locator('.card.has-error .node-name')).toHaveText(['wet', 'slip']);
  await expect(page.locator('[data-probability]')).toHaveCount(0);
  await editor.button('Retract wet = 0').click();
  await expectPosterior(editor, 'rain', (w) => w.slip && w.season);
});

test('scenarios are kept, switched and compared', async ({ editor, page }) => {
  for (const name of ['slip', 'hose']) {
    await editor.bar(name, '1').click();
    await editor.menu(/^Scenario/, 'Save and edit scenarios…');
    await page.keyboard.type(`with ${name}\n`);
  }
  await editor.menu(/^Scenario/, 'with slip');
  await expectPosterior(editor, 'rain', (w) => w.slip);
  await editor.menu(/^Scenario/, 'Compare scenarios');
  await editor.field('Second bar').selectOption({ label: 'with hose' });
  await expect(page.locator('.bar-paired')).toHaveCount(10);
  const expected = ['hose', 'rain', 'season'].map((name) => [
    `${name} = 1`,
    ...[(w) => w.slip, (w) => w.slip && w.hose].map((given) =>
      expect.closeTo(
        chance((w) => w[name], given),
        9,
      ),
    ),
  ]);
  await expect
    .poll(() =>
      page
        .locator('[data-first]')
        .evaluateAll((rows) =>
          rows.map(({ dataset }) => [dataset.name, Number(dataset.first), Number(dataset.second)]),
        ),
    )
    .toEqual(expected);
});

test('the most probable explanation, and MAP over the selection', async ({ editor, page }) => {
  await editor.bar('slip', '1').click();
  await fromMenu(editor, 'hose', 'Analyse', 'Most probable explanation');
  const best = worlds((w) => w.slip).reduce((a, b) => (b.p > a.p ? b : a));
  const shown = async () => Number(await page.getByTestId('explanation').getAttribute('data-value'));
  await expect.poll(shown).toBeCloseTo(best.p, 9);
  for (const name of NAMES) await expect(editor.bar(name, String(best[name]))).toHaveClass(/is-explained/);
  await editor.field('Over').selectOption({ label: 'The selection only (MAP)' });
  await expect.poll(shown).toBeCloseTo(
    chance(
      (w) => w.hose,
      (w) => w.slip,
    ),
    9,
  );
  await expect(page.locator('.is-explained')).toHaveCount(1);
});

test('findings are ranked by how far each moved the target', async ({ editor, page }) => {
  for (const name of ['hose', 'slip']) await editor.bar(name, '1').click();
  await fromMenu(editor, 'rain', 'Analyse', 'Why: what moved it');
  const moved = (given) =>
    Math.abs(
      chance(
        (w) => w.rain,
        (w) => w.hose && w.slip,
      ) - chance((w) => w.rain, given),
    );
  await expect
    .poll(() => valuesIn(page.getByLabel('Impact of findings')))
    .toEqual(
      closeTo([
        ['hose = 1', moved((w) => w.slip)],
        ['slip = 1', moved((w) => w.hose)],
      ]),
    );
});

test('a joint posterior is a heat map', async ({ editor, page }) => {
  await editor.bar('wet', '1').click();
  await fromMenu(editor, 'rain', 'Analyse', 'Joint posterior');
  await editor.choose(/^Together with/, 'hose');
  const cells = [0, 1, 2, 3].map((code) => [
    undefined,
    chance(
      (w) => 2 * w.rain + w.hose === code,
      (w) => w.wet,
    ),
  ]);
  await expect.poll(() => valuesIn(page.getByRole('table', { name: 'Joint posterior' }))).toEqual(closeTo(cells));
});

test('what to observe next is ranked by mutual information, and shades the canvas', async ({ editor, page }) => {
  await fromMenu(editor, 'rain', 'Analyse', 'What to observe next');
  const bits = (name) =>
    [0, 1, 2, 3].reduce((sum, code) => {
      const [first, second] = [(w) => w.rain === code >> 1, (w) => w[name] === (code & 1)];
      const p = chance((w) => first(w) && second(w));
      return sum + p * Math.log2(p / chance(first) / chance(second));
    }, 0);
  const ranking = NAMES.filter((name) => name !== 'rain')
    .map((name) => [name, bits(name)])
    .sort((a, b) => b[1] - a[1]);
  await expect.poll(() => valuesIn(page.getByLabel('Mutual information'))).toEqual(closeTo(ranking));
  await expect(editor.node(ranking[0][0]).locator('.card')).toHaveAttribute('style', /--shade: 38%/);
});

test('the tornado chart leads to the cell that matters most', async ({ editor, page }) => {
  await editor.bar('slip', '1').click();
  await fromMenu(editor, 'hose', 'Analyse', 'Sensitivity');
  const slope = (name, row) => {
    const at = (step) =>
      chance(
        (w) => w.hose,
        (w) => w.slip,
        { ...TABLES, [name]: TABLES[name].map((p, cell) => (cell >> 1 === row ? p + (cell & 1 ? step : -step) : p)) },
      );
    return (at(1e-6) - at(-1e-6)) / 2e-6;
  };
  const slopes = NAMES.flatMap((name) =>
    Array.from({ length: TABLES[name].length / 2 }, (_, row) => [`${name} = 1`, slope(name, row), row]),
  ).sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
  const list = page.getByRole('list', { name: 'Sensitivity' });
  await expect.poll(async () => (await valuesIn(list)).slice(0, 4)).toEqual(closeTo(slopes.slice(0, 4), 6));
  const position = slopes.findIndex(([name]) => name === 'wet = 1');
  await list.getByRole('button').nth(position).click();
  await expect(page.getByRole('grid', { name: 'Probabilities of wet' })).toBeFocused();
  await expect(editor.cell(slopes[position][2], 1)).toHaveClass(/is-active/);
  await expect(editor.button(/^Target/)).toHaveText('hose');
});

test('selecting a node shows its Markov blanket and what is d-separated; arrows can show strength', async ({
  editor,
  page,
}) => {
  const marked = (relation) => page.locator(`[data-relation=${relation}] .node-name`);
  await editor.title('hose').click();
  await expect(marked('blanket')).toHaveText(['rain', 'wet']);
  await expect(marked('separated')).toHaveText(['season']);
  await editor.bar('wet', '1').click();
  await expect(marked('separated')).toHaveText(['slip']);
  await editor.menu('View', 'Arrows by strength of influence');
  await expect
    .poll(() =>
      page.locator('.route').evaluateAll((routes) => routes.map(({ dataset }) => Number(dataset.weight).toFixed(6))),
    )
    .toEqual(['0.500000', '0.400000', '0.500000', '0.600000']);
});

test('a fragment takes local tables, leaves the model alone, and can be saved', async ({ editor, page }) => {
  await editor.title('wet').click();
  await editor.title('slip').click({ modifiers: ['Shift'] });
  await editor.button('Fragments').click();
  await editor.button('The selection').click();
  await expect(page.locator('[data-fragment=edge] .node-name')).toHaveText(['wet']);
  await editor.button('Local marginal').click();
  await expect(page.getByText('No posterior differs')).toBeVisible();
  await editor.fillGrid(['0.1', '0.9']);
  await expect
    .poll(async () => Number(await page.locator('[data-name="slip = 1"]').getAttribute('data-second')))
    .toBeCloseTo(0.54, 9);
  await expectPosterior(editor, 'slip');
  await editor.button('Take it back').click();
  await editor.button('Local CPD').click();
  await editor.button('Save as a model of its own').click();
  await editor.expectChance('slip', '1', (0.6 * (0.1 + 0.8 + 0.7 + 1)) / 4);
  await expect(page.locator('.card')).toHaveCount(2);
});

test('the Engine view shows the tree, follows the choices, and names what is too costly', async ({ editor, page }) => {
  await editor.title('hose').click();
  await editor.tab('Engine');
  await expect
    .poll(() =>
      page.locator('.clique').evaluateAll((cliques) => cliques.map(({ dataset }) => Number(dataset.cells)).sort()),
    )
    .toEqual([4, 4, 8]);
  await expect(page.locator('.clique.is-selected')).toHaveAttribute('data-cells', '8');
  expect((await page.locator('.separator').allTextContents()).sort()).toEqual(['rain · 2', 'wet · 2']);
  await editor.field('Heuristic').selectOption({ label: 'min-fill' });
  await editor.choose('Eliminate last', 'season');
  await expect(page.getByRole('list', { name: 'Elimination order' }).getByRole('listitem').last()).toHaveText('season');
  await page.getByText(/^Schedule/).click();
  const costs = await page.getByRole('table', { name: 'Schedule' }).locator('.number').allTextContents();
  await expect(page.getByRole('row', { name: 'Operations' })).toHaveText(
    `Operations${costs.reduce((sum, cost) => sum + Number(cost), 0)}`,
  );

  const roots = Array.from({ length: 32 }, (_, i) => `r${i}`);
  const pairs = roots.flatMap((a, i) => roots.slice(0, i).map((b) => [a, b]));
  const variables = [
    ...roots.map((name) => [name, '']),
    ...pairs.map((pair) => [pair.join(''), 'property observed a;']),
  ];
  const bif = `network wide {} ${variables.map(([name, extra]) => `variable ${name} { type discrete [2] { a, b }; ${extra} }`).join('')} ${pairs.map((pair) => `probability (${pair.join('')} | ${pair}) { (a, a) 0.51 0.49; default 0.5 0.5; }`).join('')}`;
  await editor.open({ 'wide.bif': bif }, 'wide');
  await editor.menu(/^Scenario/, 'Saved findings');
  await editor.tab('Engine');
  await expect(page.getByLabel('Variables of the largest clique').getByRole('listitem')).toHaveCount(32);
  await expect(page.getByText(/would need [\d.]+ GB of memory/)).toBeVisible();
});
