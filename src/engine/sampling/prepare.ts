import { ReducedNetwork } from '../inference/reduced-network.ts';
import { weightOf, type Observation } from '../inference/observation.ts';
import { Fragment } from '../network/fragment.ts';
import { seededRandom } from '../random.ts';
import type { Variable } from '../tensor/variable.ts';
import type { SamplingMethod } from './estimate.ts';
import { FlatNetwork, type SamplingProblem } from './flat-network.ts';
import { ImportanceSampler } from './importance.ts';
import { leaningOfChain } from './start.ts';
import type { Sampler } from './tally.ts';
import { TemperedSampler } from './tempering.ts';

/**
 * Flattens what bears on the targets, with all that the evidence and the zeros imply stated as evidence too,
 * which spares a sampler most dead ends. Undefined when that shows the evidence to be impossible.
 */
export function flatten(
  { network, evidence, groups }: SamplingProblem,
  targets?: readonly Variable[],
  keepsZeros = false,
): FlatNetwork | undefined {
  const reduced = new ReducedNetwork(network, { evidence, targets, keepsZeros });
  if (reduced.isImpossible) return undefined;
  const implied = new Map<Variable, Observation>(evidence);
  for (const [variable, { isBarren, states, size, finding }] of reduced.nodes) {
    if (isBarren || size === variable.size) continue;
    const weights = new Float64Array(size > 1 ? variable.size : 0);
    for (const state of size > 1 ? states : []) weights[state] = weightOf(finding, state);
    // On a helper, a mask would only repeat what its parents and children already enforce.
    if (size === 1 || !network.family(variable).isHelper) implied.set(variable, size === 1 ? states[0] : weights);
  }
  return new FlatNetwork({
    network: targets ? new Fragment(network).install(reduced.nodes.keys()) : network,
    evidence: implied,
    groups,
    possibleStates: (variable) => reduced.nodes.get(variable)!.states,
  });
}

export function samplerFor(flat: FlatNetwork, method: SamplingMethod, seed: number, chain: number): Sampler {
  const random = seededRandom(seed, chain);
  const markovChain = new TemperedSampler(flat, random, leaningOfChain(chain, random));
  return method === 'gibbs' ? markovChain : new ImportanceSampler(flat, random, markovChain);
}
