import { drive } from '../engine/work.ts';
import { Population } from '../grounding/population.ts';
import { learn, type LearningOptions, type Learnt } from '../learning/learn.ts';
import { summaryOf } from '../learning/summary.ts';
import { setCpds } from '../model/edits/cpds.ts';
import type { Finding, Model } from '../model/model.ts';
import { schemaOf } from '../model/schema.ts';
import { Names } from '../reasoner/names.ts';
import { NAMES } from '../reasoner/shapes.ts';
import { checkOptions, shape, type Shapes } from './arguments.ts';
import { ModelHandle } from './model.ts';
import { runTask, TASK_SHAPES, type TaskOptions } from './task.ts';

export interface LearnOptions extends TaskOptions {
  /** A pseudo-count added to each cell, 1 by default. */
  readonly prior?: number;
  /** Attributes or single variables whose data cells are left out. */
  readonly hide?: readonly string[];
  /** Picks the random starts of EM. */
  readonly seed?: number;
}

export interface LearnResult {
  readonly model: ModelHandle;
  /** The natural logarithm of the data's probability under the learnt tables. */
  readonly logLikelihood: number;
  /** A sentence on how the tables were learnt. */
  readonly summary: string;
  readonly warnings: string[];
}

const SHAPES: Shapes<LearnOptions> = {
  prior: shape('a number of 0 or more', (value) => typeof value === 'number'),
  hide: NAMES,
  seed: shape('a whole number', Number.isSafeInteger),
  ...TASK_SHAPES,
};

/** Fits the CPDs to the data. A plain network that was opened with a table of cases comes back plain. */
export async function learnTables(model: ModelHandle, options: LearnOptions = {}): Promise<LearnResult> {
  const { document, unwrapped, readMilliseconds } = ModelHandle.contentsOf(model);
  checkOptions(options, SHAPES);
  const { prior = 1, hide = [], seed, signal, onProgress } = options;
  signal?.throwIfAborted();
  const findings = [...document.findings, ...hiddenCells(document, hide, unwrapped)];
  const learnt = await learnDocument({ ...document, findings }, { prior, seed, signal, onProgress });
  return {
    model: new ModelHandle({ document: setCpds(unwrapped ?? document, learnt.cpds), readMilliseconds }),
    logLikelihood: learnt.logLikelihoods.at(-1)!,
    summary: summaryOf(learnt),
    warnings: [...learnt.warnings, ...learnt.thinRows],
  };
}

/** @internal The page takes the CPDs alone, and sets them by an edit that can be undone. */
export function learnDocument(document: Model, options: LearningOptions & TaskOptions): Promise<Learnt> {
  return runTask(options, (control) => drive(learn(document, options), control));
}

/** A plain network is wrapped in a class to hold its cases, and its variables still go by their own names. */
function hiddenCells(document: Model, hide: readonly string[], unwrapped?: Model): Finding[] {
  if (hide.length === 0) return [];
  const fullName = (name: string): string => {
    const plain = unwrapped?.attributes.find((attribute) => attribute.name === name);
    return plain ? schemaOf(document).fullName(plain.id) : name;
  };
  return new Names(new Population(document)).findings({ hide: hide.map(fullName) }, []);
}
