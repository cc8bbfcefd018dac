import { readFileSync } from 'node:fs';
import initSqlJs from 'sql.js';
import { expect, test } from './editor.ts';

async function database(sql) {
  const created = new (await initSqlJs()).Database();
  created.run(sql);
  return created.export();
}

test('a SQLite file gives a schema, which is learnt and predicts an empty cell', async ({ editor, page }) => {
  const plants = [
    ['a', 'tall'],
    ['a', 'tall'],
    ['a', 'short'],
    ['b', 'short'],
    ['b', 'short'],
    ['a', null],
  ].map(([bed, size], i) => `(${i}, '${bed}', ${size && `'${size}'`})`);
  const file =
    await database(`CREATE TABLE Bed (bed_id TEXT PRIMARY KEY, sunny); INSERT INTO Bed VALUES ('a', 1), ('b', 0);
    CREATE TABLE Plant (plant_id INTEGER PRIMARY KEY, bed_id REFERENCES Bed, size); INSERT INTO Plant VALUES ${plants}`);
  await editor.open({ 'plot.sqlite': file }, 'plot');
  await expect(page.getByLabel('Notices')).toContainText('Entities: Bed and Plant');
  await editor.button('Dismiss').click();
  await editor.connect('Bed.sunny', 'Plant.size');
  await expect(page.getByRole('complementary', { name: 'Inspector' })).toContainText('sunny of the bed of this plant');

  await editor.tab('Data');
  await editor.button('Learn…').click();
  await page.getByRole('checkbox', { name: 'Bed.sunny' }).check();
  await editor.button('Learn').click();
  await expect(page.getByRole('dialog')).toContainText('Learnt 1 tables by counting');
  await page.keyboard.press('Escape');
  await editor.tab('Plant');
  await expect(editor.cell(5, 2, '.data-view')).toHaveText('tall 60.0%');
  const csv = await editor.download(async () => {
    await editor.button('Export').click();
    await editor.pick('This table with its predictions');
  });
  expect(String(csv)).toContain('5,a,tall,0.6');
  await expect(page.getByLabel('Notices')).toContainText('Rows of Bed.sunny are unfilled');
  await editor.button('Dismiss').click();

  await editor.cell(3, 2, '.data-view').click();
  await editor.button('Ignore the cell').click();
  await editor.tab('Model');
  await editor.choose(/Object shown for Plant/, '3');
  await editor.expectChance('Plant[3].size', 'short', 0.75);
  await editor.title('Plant.size').click();
  await expect(page.locator('.is-after [role=gridcell]')).toHaveText(['1', 'only 2', '1', 'only 3']);
  await page.keyboard.press('Control+z');
  await page.keyboard.press('Control+z');
  await expect(editor.gridTexts()).toHaveText(['0.5', '0.5', '0.5', '0.5']);
});

test('a relationship is made uncertain, and its candidate links are weighed', async ({ editor, page }) => {
  const xml = `<PRM name="pets"><RelationalSchema><Entities><Entity name="Pet"><Attribute name="fed" type="Binary"/></Entity><Entity name="Owner"><Attribute name="kind" type="Binary"/></Entity></Entities>
    <Relationships><Relationship name="has" foreign="Pet.pk,Owner.pk"/></Relationships></RelationalSchema><DependencyStructure><Dependency parent="Owner.kind" child="Pet.fed"/></DependencyStructure>
    <LocalDistributions><LocalDistribution attribute="Pet.fed"><TabularCPD>0.7 0.3 0.1 0.9</TabularCPD></LocalDistribution></LocalDistributions></PRM>`;
  await editor.open(
    {
      'pets.xml': xml,
      'Pet.csv': 'pet_id,fed\nrex,1\n',
      'Owner.csv': 'owner_id,kind\nann,1\nbob,0\n',
      'has.csv': 'pet_id,owner_id\n',
    },
    'pets',
  );
  await expect(page.getByRole('alert')).toContainText('Pet[rex].fed has no parent');
  await editor.title('has').click();
  await page.getByRole('switch').check();
  await editor.expectChance('has[rex,ann].exist', '1', 0.75);
  await editor.title('has.exist').click();
  await expect(page.getByRole('grid', { name: 'Probabilities of exist' })).toBeVisible();
  await editor.tab('Objects');
  await expect(page.locator('.route.is-candidate .route-label')).toHaveText(['75.0%', '75.0%', '25.0%', '25.0%']);
});

test('a path is picked among several, or built step by step with a preview', async ({ editor, page }) => {
  await editor.example('Pedigree');
  await editor.title('Person.affected').click();
  await editor.choose('Add a parent', 'Person.affected');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^the father of this person/ })
    .click();
  await expect(page.getByTestId('parent-preview')).toHaveText('Person[father].affected');
  await editor.button('Build a path step by step').click();
  for (const step of ['→ (child) mother_of', '→ (mother) Person', '→ (mother) mother_of', '→ (child) Person'])
    await editor.button(step).click();
  await expect(page.getByTestId('parent-preview')).toHaveText('Person[brother].affected');
  await editor.button('Use this path').click();
  await expect(page.getByRole('alert')).toContainText('There is a cycle');
  await page.getByText('Type the constraint').click();
  await editor.field('Constraint').fill('Person.pk=nobody.pk');
  await page.keyboard.press('Tab');
  await expect(page.getByText('There is no class "nobody"')).toBeVisible();
  await editor.field('Constraint').fill('Person.pk=mother_of.child_id,mother_of.mother_id=Person:m.pk');
  await page.keyboard.press('Tab');
  await expect(page.getByTestId('parent-preview')).toHaveText('Person[mother].affected');
});

test('bad rows are listed and marked, and a problem offers its fix', async ({ editor, page }) => {
  await editor.open({ 'Student.csv': 'student_id;ability\nAna;\nBen;brilliant\nChi;\nDev;\nEve;\n' });
  await expect(page.getByRole('alert')).toContainText('Table Student, row 2: ability is "brilliant"');
  await expect(page.locator('[data-probability]')).toHaveCount(0);
  await editor.button('Show').click();
  await expect(editor.cell(1, 1, '.data-view')).toHaveClass(/is-bad.*is-active/);
  await editor.cell(1, 1, '.data-view').click();
  await page.keyboard.type('high\n');
  await editor.button('Allow no parent').click();
  await expect(editor.cell(4, 2, '.data-view')).toHaveText('no 50.0%');
});

test('generated data are sampled in parallel with live estimates, can be stopped, and are learnt by EM', async ({
  editor,
  page,
}) => {
  await editor.tab('Data');
  const generate = async (students, courses) => {
    await editor.button('Generate…').click();
    for (const [label, value] of [
      ['Student objects', students],
      ['Course objects', courses],
      ['Cells left empty, in %', 60],
    ])
      await page.getByLabel(label).fill(String(value));
    await editor.button('Generate').click();
    await expect(page.getByRole('dialog')).toHaveCount(0);
  };
  await generate(2000, 100);
  await expect(page.getByLabel('Status')).toHaveText(/estimate ±.* sampling/, { timeout: 60_000 });
  expect(page.workers().length).toBeGreaterThan(2);
  await editor.tab('Model');
  await expect(page.locator('.bar-whisker').first()).toBeAttached();
  await expect(page.locator('.bar-value', { hasText: '≈' }).first()).toBeVisible();
  await editor.button('Stop').click();
  await expect(page.getByText('Sampling has not converged')).toBeVisible();
  await editor.tab('Objects');
  await expect(page.getByText(/^24 of [\d,]+ variables/)).toBeVisible();
  await editor
    .button(/^Show \d+ more/)
    .first()
    .click();
  await expect(page.getByText(/^(2[5-9]|3\d) of/)).toBeVisible();

  await editor.tab('Data');
  await editor.button('Learn…').click();
  await editor.button('Learn').click();
  await editor.button('Cancel').click();
  await page.keyboard.press('Escape');
  await expect(editor.button(/^Undo/)).toHaveAccessibleName('Undo: Generate data');
  await generate(12, 3);
  await editor.button('Learn…').click();
  await editor.button('Learn').click();
  await expect(page.getByRole('dialog')).toContainText(/by EM in \d+ steps/);
  await expect(page.getByRole('img', { name: /Log-likelihood/ })).toBeVisible();
});

test('the Data view holds 100,000 rows', async ({ editor, page }) => {
  await editor.open(
    {
      'Row.csv': `row_id,flag\n${Array.from({ length: 100_000 }, (_, i) => `${i},${i === 99_999 ? '' : i % 2}`).join('\n')}`,
    },
    'Row',
  );
  await editor.button('Dismiss').click();
  await editor.tab('Data');
  await editor.cell(0, 0, '.data-view').click();
  await page.keyboard.press('Control+End');
  await expect(editor.cell(99_999, 1, '.data-view')).toContainText('0 50.0%');
  expect(await editor.gridTexts('.data-view').count()).toBeLessThan(100);
});

test('a ProbReM project goes out as a zip and comes back', async ({ editor }) => {
  await editor.open({ 'a.xml': readFileSync('examples/suppliers.prm.xml') }, 'Which supplier?');
  const before = Number(await editor.bar('Batch[May].faulty', 'yes').getAttribute('data-probability'));
  await editor.open({ 'project.zip': await editor.export('ProbReM project') });
  await editor.expectChance('Batch[1].faulty', '1', before);
});
