import type { PlanOptions } from '../engine/inference/plan.ts';
import { Propagator } from '../engine/inference/propagator.ts';
import { intervene } from '../engine/network/fragment.ts';
import type { NetworkView } from '../engine/network/view.ts';
import type { Variable } from '../engine/tensor/variable.ts';
import { finish, type Work } from '../engine/work.ts';
import { Grounding, type GroundVariable } from '../grounding/grounding.ts';
import { groundEvidence, Observations } from '../grounding/observations.ts';
import { Population } from '../grounding/population.ts';
import { groundRelevant } from '../grounding/relevance.ts';
import { checkModel } from '../model/checks.ts';
import { isOneTable } from '../model/cpd.ts';
import type { Finding, Model, Subject } from '../model/model.ts';
import { throwErrors, type Problem } from '../model/problems.ts';
import { isChance, isProbabilistic, isUncertain, schemaOf } from '../model/schema.ts';
import { variablesOf } from './subjects.ts';
import type { ConditionedNetwork } from './conditioned-network.ts';

export interface EngineSettings extends Omit<PlanOptions, 'eliminateLast'> {
  readonly eliminateLast?: readonly Subject[];
}

/** Below this many objects, grounding everything costs less than finding out what matters. */
const FEWEST_OBJECTS_TO_TARGET = 200;

/** Holds a model with all that has been derived from it, and throws away only what an edit outdates. */
export class Workspace {
  private knownPopulation: Population | undefined;
  private whole: { grounding: Grounding; variables: GroundVariable[] } | undefined;
  private last: { key: string; grounding: Grounding; view: NetworkView; propagator: Propagator } | undefined;

  constructor(private current: Model) {}

  get model(): Model {
    return this.current;
  }

  set model(next: Model) {
    const previous = this.current;
    this.current = next;
    const isSame = (part: 'classes' | 'attributes' | 'dependencies'): boolean => previous[part] === next[part];
    if (isSame('classes') && isSame('attributes') && isSame('dependencies') && previous.tables === next.tables) return;
    if (previous.tables !== next.tables || structureOf(previous) !== structureOf(next)) {
      this.knownPopulation = this.whole = this.last = undefined;
      return;
    }
    const [before, after] = [schemaOf(previous), schemaOf(next)];
    const edited = next.attributes.filter(isChance).filter(({ id, cpd }) => cpd !== before.chance(id).cpd);
    if (edited.some((attribute) => !isOneTable(after, attribute) || !isOneTable(before, before.chance(attribute.id))))
      this.whole = this.last = undefined;
    if (!this.whole) return;
    this.whole.grounding.schema = after;
    for (const attribute of edited) this.whole.grounding.retable(attribute);
  }

  get population(): Population {
    return (this.knownPopulation ??= new Population(this.current));
  }

  /** Checks the model and its data under the findings, without grounding anything. Throws `ModelError`. */
  observe(findings: readonly Finding[]): { observations: Observations; warnings: readonly Problem[] } {
    const observations = new Observations(this.population, findings);
    const problems = [...checkModel(this.model), ...this.population.problems, ...observations.problems];
    throwErrors([...problems, ...observations.badCells()]);
    return { observations, warnings: problems };
  }

  /** With `targets`, a large model is grounded only as far as can affect them. Throws `ModelError`. */
  *condition(
    findings: readonly Finding[],
    settings: EngineSettings = {},
    targets?: readonly Subject[],
  ): Work<ConditionedNetwork> {
    const { population, model } = this;
    const { observations, warnings } = this.observe(findings);
    const objects = model.classes.reduce((count, { id }) => count + population.objects(id).keys.length, 0);
    const isPartial = targets && objects >= FEWEST_OBJECTS_TO_TARGET && !model.classes.some(isUncertain);
    const { grounding, variables } = isPartial ? this.groundFor(targets, observations) : yield* this.groundWhole();
    const ground = groundEvidence(grounding, observations, variables);

    const last = (settings.eliminateLast ?? []).flatMap((subject): Variable[] => variablesOf(grounding, subject));
    const options = { ...settings, eliminateLast: last };
    const key = JSON.stringify([settings, [...ground.interventions].map(([{ name }, state]) => [name, state])]);
    if (this.last?.key !== key || this.last.grounding !== grounding) {
      const view = intervene(grounding.network, ground.interventions);
      this.last = { key, grounding, view, propagator: new Propagator(view, options) };
    }
    const { view, propagator } = this.last;
    return { ...ground, grounding, view, variables, propagator, options, warnings };
  }

  /** Refuses a model whose whole network is past the limit, without grounding it. */
  checkWholeSize(): void {
    throwErrors([...checkModel(this.model), ...this.population.problems]);
    finish(new Grounding(this.population, schemaOf(this.current)).reserveAll());
  }

  private groundFor(
    targets: readonly Subject[],
    observations: Observations,
  ): { grounding: Grounding; variables: GroundVariable[] } {
    const grounding = new Grounding(this.population, schemaOf(this.current));
    return {
      grounding,
      variables: groundRelevant(
        grounding,
        observations,
        targets.flatMap((subject) => variablesOf(grounding, subject)),
      ),
    };
  }

  private *groundWhole(): Work<{ grounding: Grounding; variables: GroundVariable[] }> {
    if (!this.whole) {
      const grounding = yield* new Grounding(this.population, schemaOf(this.current)).groundAll();
      const variables = this.current.attributes
        .filter(isProbabilistic)
        .flatMap((attribute) => grounding.variablesOf(attribute));
      this.whole = { grounding, variables };
    }
    return this.whole;
  }
}

const IRRELEVANT = new Set(['cpd', 'label', 'note', 'isLocked']);

/** All that grounding depends on, apart from the data and the CPDs' numbers. */
function structureOf({ classes, attributes, dependencies }: Model): string {
  return JSON.stringify([classes, attributes, dependencies], (key, value: unknown) =>
    IRRELEVANT.has(key) ? undefined : value,
  );
}
