import type { SamplingMethod } from '../engine/sampling/estimate.ts';
import type { FlatNetwork } from '../engine/sampling/flat-network.ts';
import { flatten, samplerFor } from '../engine/sampling/prepare.ts';
import type { Draw, Sampler } from '../engine/sampling/tally.ts';
import { finish } from '../engine/work.ts';
import { emptyModel } from '../model/create.ts';
import type { Finding, Model, Subject } from '../model/model.ts';
import { variablesOf } from './subjects.ts';
import type { ConditionedNetwork } from './conditioned-network.ts';
import { Workspace } from './workspace.ts';

export interface ChainJob {
  readonly model: Model;
  readonly findings: readonly Finding[];
  readonly targets?: readonly Subject[];
  readonly method: SamplingMethod;
  readonly seed: number;
}

/** Some chains in another thread. */
export interface RemoteChains {
  start(job: ChainJob, chains: readonly number[]): Promise<void>;
  draw(samples: number): Promise<Draw[]>;
  close(): void;
}

/** How the page and the command line lend the reasoner their threads. */
export interface Threads {
  readonly count: number;
  spawn(): RemoteChains;
}

export function flattenConditioned(
  { view, evidence, grounding }: ConditionedNetwork,
  targets?: readonly Subject[],
): FlatNetwork | undefined {
  const variables = targets?.flatMap((subject) => variablesOf(grounding, subject));
  return flatten({ network: view, evidence, groups: grounding.links }, variables);
}

/** The far end of `RemoteChains`. It grounds the model for itself, to the same numbering, since rules cannot be sent. */
export class ChainHost {
  private samplers: Sampler[] = [];
  private readonly workspace = new Workspace(emptyModel());

  start({ model, findings, targets, method, seed }: ChainJob, chains: readonly number[]): void {
    this.samplers = [];
    this.workspace.model = model;
    const flat = flattenConditioned(finish(this.workspace.condition(findings, {}, targets)), targets)!;
    this.samplers = chains.map((chain) => samplerFor(flat, method, seed, chain));
  }

  draw(samples: number): Draw[] {
    return this.samplers.map((sampler) => sampler.draw(samples));
  }
}
