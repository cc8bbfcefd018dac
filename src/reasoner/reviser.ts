import { InputError } from '../engine/error.ts';
import type { Marginals } from '../engine/inference/marginals.ts';
import { Propagator } from '../engine/inference/propagator.ts';
import { intervene } from '../engine/network/fragment.ts';
import type { Work } from '../engine/work.ts';
import { Grounding, type GroundVariable } from '../grounding/grounding.ts';
import { groundEvidence, type Observations } from '../grounding/observations.ts';
import { groundReach, type Reach } from '../grounding/reach.ts';
import type { Finding, Id, Model } from '../model/model.ts';
import type { Problem } from '../model/problems.ts';
import { groupBy, isProbabilistic, isUncertain, schemaOf } from '../model/schema.ts';
import type { Inquiry } from './inquiry.ts';
import type { Revision } from './views/revision.ts';
import type { Workspace } from './workspace.ts';

type Question = Inquiry['question'];

/** A smaller network is propagated as a whole in about a millisecond. */
const FEWEST_VARIABLES = 2000;
/** A larger reach takes longer to ground and plan than the whole takes to propagate with the plan that it has. */
const LARGEST_SHARE = 0.1;
const BEARING_ON_REACH = ['classes', 'attributes', 'dependencies', 'tables'] as const;

interface PlannedReach extends Reach {
  /** Of the reach's evidence under the first findings. */
  logWeight?: number;
  last?: { readonly interventions: string; readonly propagator: Propagator };
}

/**
 * Follows an exact answer for a whole model through later findings. It works only on what they can reach, so that a
 * click does not cost more for all the rows that it has no bearing on.
 */
export class Reviser {
  private readonly model: Model;
  private readonly observations: Observations;
  private reach: PlannedReach | undefined;

  /** Undefined for a small model, and where link constraints tie variables that no join does. */
  static after(workspace: Workspace, answered: Question): Reviser | undefined {
    const { model, population } = workspace;
    const count = model.attributes
      .filter(isProbabilistic)
      .reduce((sum, { classId }) => sum + population.objects(classId).keys.length, 0);
    if (count < FEWEST_VARIABLES || model.classes.some(isUncertain)) return undefined;
    return new Reviser(workspace, answered, count * LARGEST_SHARE);
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly answered: Question,
    private readonly mostVariables: number,
  ) {
    this.model = workspace.model;
    this.observations = workspace.observe(answered.findings).observations;
  }

  /** Whether nothing but the findings has changed. */
  follows({ method, settings }: Question): boolean {
    return (
      BEARING_ON_REACH.every((key) => this.workspace.model[key] === this.model[key]) &&
      JSON.stringify([method, settings]) === JSON.stringify([this.answered.method, this.answered.settings])
    );
  }

  /**
   * How the answer differs under these findings. Undefined if the whole model must be solved: they reach too far, or
   * are impossible, which takes the whole to explain. Throws `ModelError`.
   */
  *revise(findings: readonly Finding[]): Work<{ revision: Revision; warnings: readonly Problem[] } | undefined> {
    const { observations, warnings } = this.workspace.observe(findings);
    try {
      const reach = this.reachFor(findings, observations);
      if (!reach) return undefined;
      reach.logWeight ??= (yield* this.propagate(reach, this.observations)).logEvidence;
      const marginals = yield* this.propagate(reach, observations);
      if (marginals.logEvidence === -Infinity) return undefined;
      const posteriors: Record<Id, Map<number, Float64Array>> = {};
      for (const variable of reach.open)
        (posteriors[variable.attribute] ??= new Map()).set(variable.object, marginals.of(variable)!);
      return { revision: { posteriors, logEvidenceChange: marginals.logEvidence - reach.logWeight }, warnings };
    } catch (error) {
      // Past a limit or the memory budget, the whole model's answer decides what happens.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** The last reach serves, with its plan and its messages, while all changes lie in it. */
  private reachFor(findings: readonly Finding[], observations: Observations): PlannedReach | undefined {
    const changed = this.changedBy(findings, observations);
    if (!changed) return undefined;
    const { reach } = this;
    if (reach && changed.every(({ attribute, object }) => reach.open.has(reach.grounding.variable(attribute, object))))
      return reach;
    const grounding = new Grounding(this.workspace.population, schemaOf(this.model));
    const variables = changed.map(({ attribute, object }) => grounding.variable(attribute, object));
    return (this.reach = groundReach(grounding, observations, variables, this.mostVariables));
  }

  /** The variables of which something else is known than at first. Undefined if they may be too many. */
  private changedBy(
    findings: readonly Finding[],
    observations: Observations,
  ): Pick<GroundVariable, 'attribute' | 'object'>[] | undefined {
    const { population } = this.workspace;
    const onAll = (list: readonly Finding[]): Map<Id, Finding[]> =>
      groupBy(
        list.filter(({ object }) => object === null),
        ({ attribute }) => attribute,
      );
    const [before, after] = [onAll(this.answered.findings), onAll(findings)];
    const suspects = [];
    for (const { attribute, object } of [...this.answered.findings, ...findings]) {
      const { keys, find } = population.objects(population.schema.attribute(attribute).classId);
      if (object !== null) suspects.push({ attribute, object: find(object) });
      else if (JSON.stringify(before.get(attribute)) === JSON.stringify(after.get(attribute))) continue;
      else if (keys.length > this.mostVariables) return undefined;
      else for (const object of keys.keys()) suspects.push({ attribute, object });
    }
    return suspects.filter((variable) => {
      const known = (by: Observations): string => JSON.stringify([by.at(variable), by.interventionAt(variable)]);
      return variable.object >= 0 && known(this.observations) !== known(observations);
    });
  }

  private propagate(reach: PlannedReach, observations: Observations): Work<Marginals> {
    const { grounding, variables } = reach;
    const { evidence, interventions } = groundEvidence(grounding, observations, variables);
    const key = JSON.stringify([...interventions].map(([{ name }, state]) => [name, state]));
    if (reach.last?.interventions !== key) {
      const options = { ...this.answered.settings, eliminateLast: [] };
      reach.last = {
        interventions: key,
        propagator: new Propagator(intervene(grounding.network, interventions), options),
      };
    }
    return reach.last.propagator.marginals(evidence);
  }
}
