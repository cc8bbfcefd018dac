import { ImpossibleEvidenceError, InputError } from '../error.ts';
import { intervene } from '../network/fragment.ts';
import { NetworkView } from '../network/view.ts';
import { Instantiation, type VariableRef } from '../tensor/instantiation.ts';
import { Tensor } from '../tensor/tensor.ts';
import { resolveFinding, stateIndex, type Variable } from '../tensor/variable.ts';
import { finish } from '../work.ts';
import { checkConditions, isRecord, type Conditions } from './conditions.ts';
import { findConflict, findingsInWords } from './conflict.ts';
import { mostProbableStates } from './explanation.ts';
import { jointPosterior } from './joint.ts';
import type { PlanOptions } from './plan.ts';
import { Propagator } from './propagator.ts';
import type { Evidence, Observation } from './observation.ts';

export type { Conditions };

export interface Posteriors {
  /** The natural logarithm of the evidence's probability. */
  readonly logEvidence: number;
  of(variable: VariableRef): Tensor;
}

export interface Explanation {
  readonly states: Instantiation;
  /** The natural logarithm of P(states, evidence). */
  readonly logProbability: number;
}

/**
 * Exact inference on a network or a fragment. It follows their changes, and reuses work between queries. It only turns
 * names into variables: the `Propagator` and the functions that it calls are those that the reasoner runs.
 */
export class Inference {
  private view: NetworkView;
  private viewKey = '';
  private propagator: Propagator;

  constructor(
    readonly network: NetworkView,
    private readonly options: PlanOptions = {},
  ) {
    if (!(network instanceof NetworkView)) throw new InputError('Inference needs a Network or a Fragment.');
    if (!isRecord(options)) throw new InputError('The options must be an object.');
    this.view = network;
    this.propagator = new Propagator(network, options);
  }

  /** Every variable's posterior, or only the targets', which can be much faster. */
  posteriors(conditions: Conditions = {}, targets?: readonly VariableRef[]): Posteriors {
    const evidence = this.prepare(conditions);
    const marginals = finish(this.propagator.marginals(evidence, targets ? this.resolve(targets) : undefined));
    if (marginals.logEvidence === -Infinity) throw this.impossible(evidence);
    return {
      logEvidence: marginals.logEvidence,
      of: (ref) => {
        const variable = this.network.variable(ref);
        const values = marginals.of(variable);
        if (!values) throw new InputError(`${variable.name} was not among the targets.`);
        return new Tensor([variable], values);
      },
    };
  }

  joint(variables: readonly VariableRef[], conditions: Conditions = {}): Tensor {
    const evidence = this.prepare(conditions);
    const joint = finish(jointPosterior(this.view, this.resolve(variables), evidence, this.options));
    if (!joint) throw this.impossible(evidence);
    return joint;
  }

  /** The most probable explanation, or with a list of variables, the most probable states of those (MAP). */
  explain(conditions: Conditions = {}, over?: readonly VariableRef[]): Explanation {
    const evidence = this.prepare(conditions);
    const variables = over
      ? this.resolve(over)
      : [...this.view.nodes()].filter((node) => !this.view.family(node).isHelper);
    const best = finish(mostProbableStates(this.view, variables, evidence, this.options));
    if (!best) throw this.impossible(evidence);
    const states = new Instantiation(variables);
    for (const [variable, state] of best.states) states.set(variable, state);
    return { states, logProbability: best.logProbability };
  }

  private resolve(refs: readonly VariableRef[]): Variable[] {
    const isRef = (ref: unknown): boolean => typeof ref === 'string' || isRecord(ref);
    if (!Array.isArray(refs) || !Array.from(refs).every(isRef))
      throw new InputError('The variables must be a list of variables or of their names.');
    return refs.map((ref) => this.network.variable(ref));
  }

  private prepare(conditions: Conditions): Evidence {
    checkConditions(conditions);
    const { evidence = {}, do: interventions } = conditions;
    const { network } = this;
    const key = interventions ? `${network.revision} ${JSON.stringify(interventions)}` : '';
    if (key !== this.viewKey) {
      const held = Object.entries(interventions ?? {}).map(([name, state]) => {
        const variable = network.variable(name);
        return [variable, stateIndex(variable, state)] as const;
      });
      this.view = intervene(network, new Map(held));
      this.viewKey = key;
      this.propagator = new Propagator(this.view, this.options);
    }
    const resolved = new Map<Variable, Observation>();
    for (const name of Object.keys(evidence)) {
      const variable = network.variable(name);
      resolved.set(variable, resolveFinding(variable, evidence[name]));
    }
    return resolved;
  }

  private impossible(evidence: Evidence): ImpossibleEvidenceError {
    const conflict = finish(findConflict(this.view, evidence, this.options));
    return new ImpossibleEvidenceError(
      conflict.map(({ name }) => name),
      findingsInWords(conflict, evidence),
    );
  }
}
