import { expect, test } from './editor.ts';

const UNIVERSITY = {
  'course.csv': 'course_id,difficulty,credits\n1,2,5\n2,1,10\n',
  'pupil.csv': 'pupil_id,year\n1,1\n2,2\n',
  'teacher.csv': 'teacher_id,rank\n1,low\n2,high\n',
  'enrolled.csv': 'pupil_id,course_id,mark\n1,1,A\n2,1,B\n2,2,A\n',
};

async function expectEveryTable(editor) {
  await editor.opened('Tables');
  for (const name of ['course', 'pupil', 'teacher', 'enrolled', 'course.credits'])
    await expect(editor.node(name)).toHaveCount(1);
}

test('on a first visit, tables that share a name with the example open whole as a new model', async ({ editor }) => {
  await editor.open(UNIVERSITY);
  await expectEveryTable(editor);
});

test("data that fit the user's own model in part go where the user says", async ({ editor, page }) => {
  const question = page.getByRole('dialog', { name: 'Where do these data go?' });
  await editor.type('Model name', 'mine');
  await editor.open(UNIVERSITY);
  await editor.button('Close', question).click();
  await expect(editor.button(/^Undo/)).not.toHaveAccessibleName(/Load data/);

  await editor.open(UNIVERSITY);
  await editor.button(/^Load them into "mine"/).click();
  await expect(page.getByLabel('Notices')).toContainText('those tables were not used');
  await expect(editor.button(/^Undo/)).toHaveAccessibleName(/Load data/);
  await editor.button('Open the data as a new model').click();
  await expectEveryTable(editor);

  await editor.example('School');
  await editor.open({ 'course.csv': UNIVERSITY['course.csv'] });
  await editor.button(/^Open them as a new model/).click();
  await editor.opened('course');
});
