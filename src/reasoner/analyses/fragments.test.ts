import { expect, test } from 'vitest';
import { expectClose, forSeeds } from '../../../test/enumeration.ts';
import { example, posteriorsOf } from '../../../test/files.ts';
import { finish } from '../../engine/work.ts';
import { Fragment, Inference } from '../../index.ts';
import { addFragment, averagedLocal, fragmentModel, incompleteMembers, setLocal } from '../../model/edits/fragments.ts';
import { schemaOf } from '../../model/schema.ts';
import { Workspace } from '../workspace.ts';

test("a model's fragment means what the engine's does on the ground network", async () => {
  const car = await example('car');
  const { grounding } = finish(new Workspace(car).condition([]));
  const variableOf = (id) => grounding.variable(id, 0);
  let localCount = 0;
  await forSeeds(30, async (dice) => {
    const chosen = [0, 1, 2].map(() => dice.pick(car.attributes).id);
    const withAncestors = dice.pick([true, false, false]);
    let model = addFragment(car, 'f', chosen, withAncestors);
    const twin = new Fragment(grounding.network)[withAncestors ? 'installWithAncestors' : 'install'](
      chosen.map(variableOf),
    );
    const incomplete = incompleteMembers(model, model.fragments[0]);
    expect(incomplete.length === 0).toBe(twin.check().length === 0);
    for (const id of incomplete) {
      const local = averagedLocal(model, model.fragments[0], id);
      const parents = local.dependencies.map((arrow) => variableOf(schemaOf(car).dependencyById.get(arrow).parent));
      model = setLocal(model, model.fragments[0], id, local);
      twin.setLocal(variableOf(id), local.values, parents);
      localCount++;
    }
    expect(incompleteMembers(model, model.fragments[0])).toEqual([]);
    const expected = new Inference(twin).posteriors();
    const found = Object.entries(await posteriorsOf(fragmentModel(model, model.fragments[0])));
    expect(found.length).toBe(twin.size().variables);
    for (const [name, states] of found) expectClose(Object.values(states)[0], expected.of(name).values[0]);
  });
  expect(localCount).toBeGreaterThan(10);
});
