import { closure } from '../../engine/graph/dag.ts';
import type { Network } from '../../engine/network/network.ts';
import { planCombination } from '../../engine/schedule/combination.ts';
import { cellCount } from '../../engine/tensor/strides.ts';
import type { Variable } from '../../engine/tensor/variable.ts';
import { asStep, type Work } from '../../engine/work.ts';
import { Grounding, isGround } from '../../grounding/grounding.ts';
import { groundEvidence, Observations } from '../../grounding/observations.ts';
import { Population } from '../../grounding/population.ts';
import { domainOf } from '../../model/attributes/domain.ts';
import { checkModel } from '../../model/checks.ts';
import { emptyModel, newAttribute, newDependency, newId } from '../../model/create.ts';
import { checkTableSize } from '../../model/limits.ts';
import type { Attribute, Dependency, Finding, Model } from '../../model/model.ts';
import { throwErrors } from '../../model/problems.ts';
import { isProbabilistic } from '../../model/schema.ts';

/** A variable whose table over its real parents is larger keeps its helpers as variables of their own. */
const LARGEST_MERGED_TABLE = 4096;

/** Whether a plain network has nodes of this kind. A plain column has done its work once the model is unrolled. */
const IN_NETWORK: Record<Attribute['kind'], boolean> = { chance: true, column: false };

function isPlainNetwork({ classes, attributes, dependencies }: Model): boolean {
  const arcs = new Set(dependencies.map(({ parent, child }) => `${parent} ${child}`));
  const isDirect = ({ aggregator, isOptional }: Dependency): boolean => !aggregator && !isOptional;
  return (
    classes.length === 0 &&
    attributes.every(({ kind }) => IN_NETWORK[kind]) &&
    dependencies.every(isDirect) &&
    arcs.size === dependencies.length
  );
}

/** A relational model's ground network as a model of its own, with the data as its findings. */
export function* unroll(model: Model, report: string[]): Work<Model> {
  if (isPlainNetwork(model)) return model;
  const population = new Population(model);
  throwErrors([
    ...checkModel(model),
    ...population.problems,
    ...new Observations(population, model.findings).badCells(),
  ]);
  const grounding = yield* asStep(new Grounding(population).groundAll(), 0, 2);
  const { network, schema } = grounding;
  const variables = model.attributes.filter(isProbabilistic).flatMap((attribute) => grounding.variablesOf(attribute));
  const ids = new Map<Variable, string>(
    [...variables, ...grounding.links.map(({ count }) => count)].map((variable) => [variable, newId()]),
  );
  const attributes: Attribute[] = [];
  const dependencies: Dependency[] = [];
  for (const [variable, id] of ids) {
    if (attributes.length % 256 === 0) yield (1 + attributes.length / ids.size) / 2;
    const { parents, values } = familyOf(network, variable);
    for (const parent of parents)
      dependencies.push(newDependency(ids.get(parent) ?? ids.set(parent, newId()).get(parent)!, id));
    const note = isGround(variable) ? schema.attribute(variable.attribute).note : '';
    const { name, states, ticks } = variable;
    attributes.push(newAttribute(name, null, { id, ...domainOf(states, ticks), note, cpd: { kind: 'table', values } }));
  }

  const groundFindings = (findings: readonly Finding[]): Finding[] => {
    const { evidence, interventions } = groundEvidence(grounding, new Observations(population, findings), variables);
    const subject = (variable: Variable): { attribute: string; object: null } => ({
      attribute: ids.get(variable)!,
      object: null,
    });
    return [
      ...[...evidence].map(([variable, seen]): Finding => ({
        ...subject(variable),
        ...(typeof seen === 'number' ? { kind: 'state', state: seen } : { kind: 'likelihood', weights: [...seen] }),
      })),
      ...[...interventions].map(([variable, state]): Finding => ({ ...subject(variable), kind: 'do', state })),
    ];
  };
  report.push(
    `The model was unrolled into its ground network of ${variables.length} variables, with its data cells as findings. The classes are not kept.`,
  );
  if (ids.size > variables.length)
    report.push(
      `${ids.size - variables.length} helper variables, with ~ in their names, stand for wide aggregates and link counts.`,
    );
  for (const { count, k, object } of grounding.links.slice(0, 1))
    report.push(
      `The link counts must be observed for the answers to hold: for ${object}, ${count.name} = ${k}, and so on.`,
    );
  const scenarios = model.scenarios.map((scenario) => ({ ...scenario, findings: groundFindings(scenario.findings) }));
  return {
    ...emptyModel(model.name),
    note: model.note,
    attributes,
    dependencies,
    findings: groundFindings(model.findings),
    scenarios,
  };
}

function familyOf(network: Network, variable: Variable): { parents: readonly Variable[]; values: Float64Array } {
  const above = [...closure(network.parents(variable), (node) => (isGround(node) ? [] : network.parents(node)))];
  const parents = above.filter(isGround);
  if (parents.length < above.length && cellCount(parents) * variable.size <= LARGEST_MERGED_TABLE) {
    const tensors = [variable, ...above.filter((node) => !isGround(node))].map((node) => network.cpd(node));
    return { parents, values: planCombination(tensors, { only: [...parents, variable] }).run().values };
  }
  checkTableSize(variable.name, cellCount(network.parents(variable)) * variable.size);
  return { parents: network.parents(variable), values: network.cpd(variable).values };
}
