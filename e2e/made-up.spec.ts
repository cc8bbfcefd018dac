import { expect, test } from './editor.ts';
import { GARDEN } from './garden.ts';

const PLANT = `<PRM name="plant" version="2"><RelationalSchema><Entities>
  <Entity name="Site"><Attribute name="humid" type="Enumerated" description="no,yes"/></Entity>
  <Entity name="Machine"><Attribute name="fails" type="Enumerated" description="no,yes"/></Entity></Entities>
  <Relationships><Relationship name="at" foreign="Machine.pk,Site.pk" type="n:1"/></Relationships></RelationalSchema>
  <DependencyStructure><Dependency parent="Site.humid" child="Machine.fails"/></DependencyStructure><LocalDistributions>
  <LocalDistribution attribute="Site.humid"><TabularCPD>0.7 0.3</TabularCPD></LocalDistribution>
  <LocalDistribution attribute="Machine.fails"><TabularCPD>0.9 0.1 0.6 0.4</TabularCPD></LocalDistribution>
  </LocalDistributions></PRM>`;

const rows = (text) => text.split(' ');

test('typed objects get no invented links, and the problem leads to filling them', async ({ editor, page }) => {
  await editor.open({ plant: PLANT }, 'plant');
  await expect(page.locator('.container .card-tag')).toHaveText(rows('samples samples samples'));
  await editor.bar('Machine[1].fails', 'yes').click();

  await editor.tab('Data');
  await editor.tab('Machine');
  await editor.cell(1, 0, '.data-view').click();
  await page.keyboard.type('1\nlathe\npress\n');
  await expect(page.getByLabel('Notices')).toContainText('The samples are gone, and with them the finding');
  await editor.tab('Site');
  await editor.fillGrid(rows('coast yes hill no'), '.data-view');
  await expect(page.getByRole('alert')).toContainText('at has no links yet between Machine and Site');
  await editor.tab('Model');
  await expect(page.locator('[data-probability], .container .card-tag')).toHaveCount(0);
  await expect(editor.node('Machine.fails')).not.toContainText('%');

  await editor.button('Add the links', page.getByRole('alert')).click();
  await expect(editor.gridTexts('.data-view')).toHaveText(['1', '▾', 'lathe', '', 'press', '', '', '']);
  await page.keyboard.type('hill\ncoast\nhill\n');
  await editor.tab('Objects');
  await editor.expectChance('Machine[1].fails', 'yes', 0.1);
  await editor.expectChance('Machine[lathe].fails', 'yes', 0.4);

  await editor.tab('Data');
  await editor.tab('Machine');
  await editor.button('Add a row').click();
  await expect(page.getByRole('alert')).toContainText('Machine[4].fails has no parent');
  await editor.button('Add the links', page.getByRole('alert')).click();
  await expect(editor.cell(3, 1, '.data-view')).toHaveClass(/is-active/);
});

test('samples are named so among the objects, and are neither saved nor kept by generating', async ({
  editor,
  page,
}) => {
  await editor.open({ plant: PLANT }, 'plant');
  await editor.tab('Objects');
  await expect(page.getByText('sample Machine[1]')).toBeVisible();
  await editor.tab('Data');
  await editor.cell(0, 0, '.data-view').click();
  await page.keyboard.press('Delete');
  expect(String(await editor.export('Relata XML'))).not.toContain('<Data>');
  await editor.button('Generate…').click();
  await expect(page.getByLabel('Machine objects')).toBeVisible();
  await expect(page.getByText('Keep the present objects')).toHaveCount(0);
});

test('unfilled rows are marked until they are typed or accepted, through undo, a reload and a link', async ({
  editor,
  page,
}) => {
  const tag = editor.node('wet').locator('.is-made-up');
  await editor.open({ garden: GARDEN }, 'garden');
  await editor.title('rain').click();
  await editor.button('Add a state').click();
  await expect(tag).toHaveText('2 unfilled');
  await editor.tab(/Problems/);
  await expect(page.getByLabel('Problems', { exact: true })).toContainText(
    'wet has 2 of 6 rows that nobody has filled',
  );
  await editor.button('Fill it in').click();
  await expect(page.getByRole('gridcell', { name: 'unfilled' })).toHaveCount(2);
  await page.keyboard.type('0.5\n');
  await editor.button('Normalise').click();
  await expect(tag).toHaveText('1 unfilled');
  await editor.button('Accept all unfilled rows').click();
  await expect(tag).toHaveCount(0);
  await page.keyboard.press('Control+z');
  await expect(tag).toHaveText('1 unfilled');

  await editor.settled();
  await editor.export('Posteriors as CSV');
  await expect(page.getByLabel('Notices')).toContainText('Rows of wet are unfilled');

  await editor.saved();
  await page.reload();
  await expect(tag).toHaveText('1 unfilled');
  await editor.menu('File', 'Copy a link to this model');
  await expect(page.getByLabel('Notices')).toContainText('Copied a link');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await editor.newModel();
  await page.goto(link);
  await expect(tag).toHaveText('1 unfilled');
});

test('a change of aggregator or of form keeps the numbers, or says how near it came', async ({ editor, page }) => {
  await editor.open({ plant: PLANT.replace('child="Machine.fails"', '$& aggregator="MODE"') }, 'plant');
  await editor.title('Machine.fails').click();
  await editor.button('MODE Site.humid').click();
  await editor.field('Aggregator').selectOption('EXISTS: is any in a state?');
  await expect(editor.gridTexts()).toHaveText(rows('0.9 0.1 0.6 0.4'));
  await editor.field('State to look for').selectOption({ label: 'no' });
  await expect(page.getByLabel('Notices')).toContainText('"false" has the numbers of "true"');
  await expect(editor.gridTexts()).toHaveText(rows('0.6 0.4 0.9 0.1'));

  await editor.open({ garden: GARDEN }, 'garden');
  await editor.title('wet').click();
  const form = (label) => editor.field('Form of the CPD').selectOption({ label });
  await form('Noisy-OR');
  await expect(page.getByLabel('Notices')).toContainText(/not exactly a noisy-OR.*off by up to 0\.0/);
  await form('Table');
  await editor.fillGrid(rows('0.9 0.1 0.27 0.73 0.18 0.82 0.054 0.946'));
  await form('Noisy-OR');
  await expect(editor.gridTexts()).toHaveText(rows('1 0 0.2 0.8 1 0 0.3 0.7 0.9 0.1'));
  await expect(editor.node('wet').locator('.is-made-up')).toHaveCount(0);
});

test('named intervals, a point state and falling ticks are edited in the inspector', async ({ editor }) => {
  const attribute = '<Attribute name="debt" type="Enumerated" description="high,low,none" ticks="50,10,0,0"/>';
  await editor.open(
    {
      a: `<PRM name="loan" version="2"><RelationalSchema><Variables>${attribute}</Variables></RelationalSchema></PRM>`,
    },
    'loan',
  );
  await editor.title('debt').click();
  await editor.fillGrid(rows('0.1 0.2 0.7'));
  await editor.type('Name of (0, 10)', 'some');
  await editor.type('Ticks', '0, 0, 10, 50');
  await expect(editor.node('debt').locator('.bar-label')).toHaveText(rows('none some high'));
  await editor.expectChance('debt', 'none', 0.7);
});
